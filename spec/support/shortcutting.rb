# frozen_string_literal: true

# Ways to compare a shortcut with the plain way.
module Shortcutting
  # The laws of one group. A law whose cases mostly end in errors, or are mostly empty, proves little.
  module Law
    # Fails the group unless +share+ of the cases that call `count_case` were real.
    def needs_real_cases(share)
      tally = []
      define_method(:count_case) { |is_real| tally << is_real }
      after(:context) { expect(tally.count(&:itself)).to be >= share * tally.size if tally.size >= 20 }
    end
  end

  # The block's value, or else the class and the message of what it raises.
  def outcome
    yield
  rescue StandardError => e
    [(e.cause || e).class, e.message.gsub(/0x\h+/, "")]
  end

  # Expects the same outcome and the same queries with shortcuts as without, and gives that outcome.
  def same_both_ways(&)
    plain, short = [false, true].map do |shortcuts|
      result = nil
      statements = queries { result = with_config(shortcuts:) { outcome(&) } }
      [result, statements]
    end
    expect(short).to eq(plain)
    short.first
  end

  def queries(&) = events(/\Asql\./, &).map(&:last).reject { _1[:name] == "SCHEMA" }.map { _1[:sql] }

  # How often the block calls a Ruby method of that name.
  def ruby_calls(name, &)
    calls = 0
    TracePoint.new(:call) { calls += 1 if _1.callee_id == name }.enable(&)
    calls
  end

  # The reasons that the shortcuts kept while a props view ran.
  def reasons_of(source, ...)
    page("#{source}\n$reasons = json.__send__(:document!).then { _1.shortcuts.reasons + _1.read_ahead.reasons }", ...)
    $reasons.map { "#{_1.subject}: #{_1.cause}" } # rubocop:disable Style/GlobalVars
  end

  # The same page as a view of each dialect, without the newline that ends a props view.
  def in_both_dialects(files, **assigns)
    %w[props jbuilder].map do |extension|
      deploy(files.transform_keys { |name| "pages/#{name}.json.#{extension}" })
      yield -> { visit(**assigns) }
    end
  end
end
