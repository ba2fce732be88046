import { defineConfig } from 'vite';

export default defineConfig({
  // Relative addresses, so that the page also works under a path behind a proxy.
  base: './',
  publicDir: false,
  build: {
    outDir: '../../../dist/web',
    emptyOutDir: true,
    // The Content-Security-Policy allows no data: addresses.
    assetsInlineLimit: 0,
    license: { fileName: 'licences.md' },
  },
});
