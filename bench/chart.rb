# frozen_string_literal: true

# An SVG bar chart of speed by workload, with a tick at each target.
class Chart
  WIDTH = 640
  ROW = 28
  LEFT = 80

  def initialize(ratios, targets)
    @ratios = ratios
    @targets = targets
    @scale = (WIDTH - LEFT - 70) / [*ratios.values, *targets.values].max.to_f
  end

  def to_s
    <<~SVG
      <svg xmlns="http://www.w3.org/2000/svg" width="#{WIDTH}" height="#{ROW * (@ratios.size + 1.5)}" font-family="sans-serif" font-size="13">
      <rect width="100%" height="100%" fill="white"/>
      <text x="#{LEFT}" y="20">Speed as a multiple of props_template's. The black tick is the target.</text>
      #{@ratios.each_with_index.map { |(name, ratio), index| row(name, ratio, ROW * (index + 1.2)) }.join("\n")}
      </svg>
    SVG
  end

  private

  def row(name, ratio, top)
    bar, tick = [ratio, @targets.fetch(name)].map { (_1 * @scale).round }
    <<~SVG.chomp
      <g transform="translate(#{LEFT} #{top.round})">
        <text x="-8" y="14" text-anchor="end">#{name}</text>
        <rect width="#{bar}" height="18" fill="#c4592d"/>
        <rect x="#{tick}" y="-2" width="2" height="22"/>
        <text x="#{[bar, tick].max + 8}" y="14">#{ratio.round(1)}x</text>
      </g>
    SVG
  end
end
