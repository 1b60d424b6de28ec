# frozen_string_literal: true

require "json"
require_relative "error"
require_relative "foreign_error"

module Props
  # `array!` was called in a block that already has content.
  class InvalidScopeForArrayError < StandardError
    include Error
  end

  # A key or `null!` was written in a block whose content rules it out.
  class InvalidScopeForObjError < StandardError
    include Error
  end

  # `child!` was called outside an array.
  class InvalidScopeForChildError < StandardError
    include Error
  end

  # The document is circular, or nests past the limit.
  class NestingError < StandardError
    include Error
  end

  # The builder was used at a moment when it cannot write, such as from inside a value's `as_json`.
  class StateError < StandardError
    include Error
  end

  # Text with no UTF-8 form. The writer tells it from an application's own errors, and adds the key's path.
  class TextError < EncodingError # :nodoc:
    include Error

    # The EncodingError that an application gets. Jbuilder raises a JSON::GeneratorError for such text, and no class
    # can be both. `rescue_from` also looks at an error's cause, so it finds that one there.
    def self.for_application(message)
      raise ForeignError.of(EncodingError, message), cause: JSON::GeneratorError.new(message)
    rescue EncodingError => e
      e.tap { e.set_backtrace(nil) }
    end
  end

  # The same for a value whose stock `as_json` never ends.
  class CircularValueError < NestingError; end # :nodoc:

  # A call that cannot be what its author meant, under `Props.config.strict`.
  class MistakeError < StandardError
    include Error
  end

  # `only:` or `except:` is past a limit, or is no list of paths. Rails answers it with 400.
  class InvalidFieldsError < ArgumentError
    include Error
  end

  # `view_props` was called without a version of inertia-rails that it knows.
  class InertiaVersionError < StandardError
    include Error
  end

  # An option that needs a Rails view was used without one.
  class MissingViewError < StandardError
    include Error
  end
end
