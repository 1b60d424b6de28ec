# frozen_string_literal: true

shelf = Class.new(Rails::Engine) { def self.name = "Shelf::Engine" }
shelf.routes.draw { resources :books }

Rails.application.routes.append do
  get "/page", to: "pages#show"
  root "pages#show"
  mount shelf, at: "/shelf", as: :shelf
  concern(:pictured) { resources :pictures }
  resources :books, concerns: :pictured do
    get :preview, on: :member
    get :search, on: :collection
    resources :chapters, shallow: true
    resources :copies
    resource :cover
  end
  resources :authors, path: "writers", path_names: { edit: "change" }
  resources :editions, param: :slug, constraints: { slug: %r{[^/]+} }
  resources :tags, constraints: { id: /\d+/ }, defaults: { format: :json }
  resource :profile
  namespace(:admin) { resources :books }
  scope("(:locale)", locale: /en|de/, as: :local) { resources :books }
  scope(":account", as: :account) { resources :books }
  constraints(subdomain: "api") { get "/v1/books/:id", to: "pages#show", as: :api_book }
  get "/files/*path/:id", to: "pages#show", as: :file
  get "/old/:id", to: redirect("/books"), as: :old
  get "/こんにちは/:id", to: "pages#show", as: :greeting
  direct(:home) { |book| [book, { anchor: "home" }] }
  resolve("Cover") { [:profile] }
end
Rails.application.reload_routes!
