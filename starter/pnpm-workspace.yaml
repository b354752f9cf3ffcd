# For pnpm, which runs only the install scripts that are allowed here. npm reads "allowScripts" in package.json.
allowBuilds:
  node: true
  esbuild: false
