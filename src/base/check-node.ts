// On an older Node the first sign would be a missing function, somewhere deep in the package.
if (parseInt(process.versions.node) < 22) {
  throw new Error(
    `Waymark needs Node 22 or later, but this is Node ${process.versions.node}. ` +
      'Upgrade it, or run "npm install node@24" and start the app from an npm script.',
  );
}
