name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  specs:
    name: Ruby ${{ matrix.ruby }}, Rails ${{ matrix.rails }}
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        include:
          - { ruby: "3.1", rails: "6.1" }
          - { ruby: "3.1", rails: "7.0" }
          - { ruby: "3.2", rails: "7.1" }
          - { ruby: "3.3", rails: "7.2" }
          - { ruby: "3.4", rails: "8.0" }
          - { ruby: "4.0", rails: "8.1" }
    env:
      RAILS_VERSION: ${{ matrix.rails }}
    steps:
      - uses: actions/checkout@v4
      - run: sudo apt-get update && sudo apt-get install -y libclang-dev libmariadb-dev libpq-dev memcached redis-server
      - uses: ruby/setup-ruby@v1
        with:
          ruby-version: ${{ matrix.ruby }}
          bundler-cache: true
      - run: bundle exec rake spec spec:gc

  rails-main:
    name: Ruby 4.0, Rails main
    runs-on: ubuntu-latest
    env:
      RAILS_CHECKOUT: ${{ github.workspace }}/tmp/rails
    steps:
      - uses: actions/checkout@v4
      - uses: actions/checkout@v4
        with:
          repository: rails/rails
          path: tmp/rails
      - run: sudo apt-get update && sudo apt-get install -y libclang-dev libmariadb-dev libpq-dev memcached redis-server
      - uses: ruby/setup-ruby@v1
        with:
          ruby-version: "4.0"
      - run: bundle install
      - run: bundle exec rake "spec:rails[$RAILS_CHECKOUT]"

  everything:
    name: Linters, types, packaging and the browser
    runs-on: ubuntu-latest
    container: rust:bookworm
    steps:
      - uses: actions/checkout@v4
      - run: rustup component add clippy rustfmt
      - run: bin/test --all
