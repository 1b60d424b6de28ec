AllCops:
  TargetRubyVersion: 3.1
  NewCops: disable
  SuggestExtensions: false
  Exclude:
    - "{pkg,target,tmp,vendor}/**/*"
    - bench/views/**/*
    - example/client/**/*
    - spec/long/inertia/views/**/*
    - spec/system/partner/**/*
    - ext/props_engine/**/*

Style/StringLiterals:
  EnforcedStyle: double_quotes

Style/StringLiteralsInInterpolation:
  EnforcedStyle: double_quotes

Style/Documentation:
  Include: [lib/**/*]

Style/FormatStringToken:
  MaxUnannotatedPlaceholdersAllowed: 1

# `Hash === value` also works on a value that has no `is_a?`.
Style/CaseEquality:
  AllowOnConstant: true

Metrics/AbcSize:
  Max: 25

Metrics/CyclomaticComplexity:
  Max: 10

Metrics/PerceivedComplexity:
  Max: 10

# A file is split when it has two jobs, and not for its length.
Metrics/ClassLength:
  Max: 150

Metrics/ModuleLength:
  Max: 150

Metrics/MethodLength:
  Max: 15

Metrics/BlockLength:
  Exclude: [spec/**/*]
