# frozen_string_literal: true

require_relative "loading_generator"

# A LoadingGenerator whose rows also send queries that no batch of an association answers.
class QueryGenerator < LoadingGenerator
  # Each stands for a row with "%<row>s". Some fail for one row, and some read what a transaction has set.
  QUERIES = {
    Maker: ["%<row>s.items.where(grade: 1..).count", "%<row>s.items.where('grade < ?', 2).sum(:grade)",
            "%<row>s.items.last&.described", "%<row>s.items.where(grade: Shop.grade).pluck(:name, :created_at)",
            "%<row>s.items.unscope(:order).group(:grade).order(:grade).count", "%<row>s.seen_items.maximum(:id)",
            "(0..2).map { |grade| %<row>s.items.where(grade:).count }", "%<row>s.items.limit(2).map(&:byline)",
            "Shop::Maker.where('name = ?', %<row>s.name).order(:id).first&.name&.<<('!')",
            "Shop::Item.where(maker_code: %<row>s.code).order(:id).ids",
            "%<row>s.items.sum(Arel.sql('100 / (id - 7)'))"],
    Item: ["Shop::Maker.find_by(id: %<row>s.maker_id)&.described", "%<row>s.parts.where(grade: %<row>s.grade).count",
           "Shop::Item.exists?(maker_id: %<row>s.maker_id, grade: %<row>s.grade, id: %<row>s.id + 1..)",
           "Shop::GradedPart.where(item_id: %<row>s.id).count", "%<row>s.labels.first&.name",
           "Shop::Remark.where(subject: %<row>s).maximum(:id)", "%<row>s.parts.sum(Arel.sql('100 / (id - 9)'))",
           "%<row>s.parts.lock.limit(1).ids"],
    Part: ["Shop::Part.where(item_id: %<row>s.item_id).where.not(id: %<row>s.id).order(:id).ids",
           "Shop::Item.find_by(id: %<row>s.item_id)&.parts&.average(:grade)"],
    Remark: ["Shop::Remark.where(subject_type: %<row>s.subject_type, subject_id: %<row>s.subject_id).count"]
  }.freeze

  def initialize(...)
    super
    @size = pick([1, 3, 8, 8, 12])
  end

  private

  def line(row, model, depth)
    return super unless QUERIES.key?(model) && chance(depth.zero? ? 0.75 : 0.5)

    query = "(#{format(pick(QUERIES[model]), row:)}).inspect"
    query = "(#{query} rescue $!.class.name)" if query.include?("100 /") && chance(0.8)
    line = "json.#{name} #{query}"
    line = "if #{row}.id % 4 != #{@random.rand(4)}\n#{line}\nend" if chance(0.3)
    depth.zero? && !@is_calm && chance(0.4) ? upset(row, model, line) : line
  end

  # Writes are rarer, so that some answers are used before each.
  def upset(row, model, line)
    chance(0.5) ? super : "#{change(row, model)} if #{row}.id % 7 == 0\n#{line}"
  end

  def walk(rows, model, depth)
    depth.zero? && chance(0.25) ? "Shop::Record.transaction do\n#{super}\nend" : super
  end
end
