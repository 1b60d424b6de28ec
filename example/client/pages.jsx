import { useContent, useSuperglue } from "@thoughtbot/superglue";

function Dig({ at, query, children }) {
  const { currentPageKey } = useSuperglue();
  const search = new URLSearchParams({ ...query, props_at: at });
  return <a href={`${currentPageKey.split("?")[0]}?${search}`} data-sg-remote>{children}</a>;
}

function Layout({ children }) {
  const { header, footer } = useContent();
  return (
    <>
      <header>
        Cart: {header.cart.items}{" "}
        <Dig at="data.header.cart" query={{ items: header.cart.items + 1 }}>Add one</Dig>
      </header>
      <main>{children}</main>
      <footer>Cart: {footer.cart.items}</footer>
    </>
  );
}

export function PostsIndex() {
  const { stats, posts } = useContent();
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
  const { post } = useContent();
  return (
    <Layout>
      <h1>{post.title}</h1>
      <p>{post.body}</p>
      <a href="/posts" data-sg-visit>All posts</a>
    </Layout>
  );
}
