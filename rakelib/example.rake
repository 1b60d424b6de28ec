# frozen_string_literal: true

desc "Build the example application's React client"
task client: "example/public/application.js"

file "example/public/application.js" => FileList["example/client/*.{ts,tsx,json}"] do
  sh "npm ci --silent && npm run --silent build", chdir: "example/client"
end

desc "Install the tools with which a spec makes a client from the example application's OpenAPI document"
task partner: "spec/system/partner/node_modules/.package-lock.json"

file "spec/system/partner/node_modules/.package-lock.json" => FileList["spec/system/partner/package*.json"] do
  sh "npm ci --silent", chdir: "spec/system/partner"
end
