# frozen_string_literal: true

class PostsController < ActionController::Base
  layout "application"

  def index
    @posts = Post.order(:id)
    render_page
  end

  def show
    @post = Post.find_by!(slug: params[:id])
    render_page
  end

  def tagged
    @posts = Post.order(:id).preload(:tags).to_a
    render layout: false, formats: :json
  end

  def export
    render stream: true, layout: false, formats: :json
  end

  private

  # A first load gets HTML with the props inlined. Superglue asks for JSON after that.
  def render_page
    respond_to do |format|
      format.json
      format.html { render "layouts/page", layout: false, locals: { props: render_to_string(formats: :json) } }
    end
  end
end
