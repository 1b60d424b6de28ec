import { useContent, useSuperglue } from "@thoughtbot/superglue";
import type { ReactNode } from "react";
import type { PostsIndexPage, PostsShowPage } from "./types";

function Dig({ at, query, children }: { at: string; query?: Record<string, string>; children: ReactNode }) {
  const { currentPageKey } = useSuperglue();
  const search = new URLSearchParams({ ...query, props_at: at });
  return <a href={`${currentPageKey.split("?")[0]}?${search}`} data-sg-remote>{children}</a>;
}

function Layout({ children }: { children: ReactNode }) {
  const { header, footer } = useContent<(PostsIndexPage | PostsShowPage)["data"]>();
  return (
    <>
      <header>
        Cart: {header.cart.items}{" "}
        <Dig at="data.header.cart" query={{ items: String(header.cart.items + 1) }}>Add one</Dig>
      </header>
      <main>{children}</main>
      <footer>Cart: {footer.cart.items}</footer>
    </>
  );
}

export function PostsIndex() {
  const { stats, posts } = useContent<PostsIndexPage["data"]>();
  return (
    <Layout>
      <p id="stats">{stats.comments === null ? "Counting…" : `${stats.comments} comments`}</p>
      {posts.map(({ slug, title, body, discussion }) => (
        <article key={slug} id={slug}>
          <h2><a href={`/posts/${slug}`} data-sg-visit>{title}</a></h2>
          <p>{body}</p>
          {discussion.comments?.map((comment, index) => <blockquote key={index}>{comment.body}</blockquote>) ?? (
            <Dig at={`data.posts.slug=${slug}.discussion`}>Show comments</Dig>
          )}
        </article>
      ))}
    </Layout>
  );
}

export function PostsShow() {
  const { post } = useContent<PostsShowPage["data"]>();
  return (
    <Layout>
      <h1>{post.title}</h1>
      <p>{post.body}</p>
      <a href="/posts" data-sg-visit>All posts</a>
    </Layout>
  );
}
