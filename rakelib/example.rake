# frozen_string_literal: true

desc "Build the example application's React client"
task client: "example/public/application.js"

file "example/public/application.js" => FileList["example/client/*.{ts,tsx,json}"] do
  sh "npm ci --silent && npm run --silent build", chdir: "example/client"
end
