# From the repository's root: docker build -f deploy/Dockerfile -t oddlobe .

FROM node:24-slim AS build
WORKDIR /build
COPY package.json package-lock.json .npmrc ./
RUN npm ci --ignore-scripts
COPY . .
# Packing builds, and leaves the files that an npm user gets. The locked dependencies take the
# place of the one that the package bundles.
RUN tar -xzf "$(npm pack --silent)" \
  && npm prune --omit=dev --ignore-scripts \
  && rm -rf package/node_modules \
  && mv node_modules package/ \
  && chmod +x package/dist/apps/cli/src/main.js

FROM node:24-slim
COPY --from=build /build/package /opt/oddlobe
RUN ln -s /opt/oddlobe/dist/apps/cli/src/main.js /usr/local/bin/oddlobe \
  && install -d -o node -g node /data
# The image's `node` user, by number so that Kubernetes can tell that it is not root.
USER 1000:1000
WORKDIR /data
# On this address the monitor refuses to start without ODDLOBE_TOKEN.
ENV NODE_ENV=production ODDLOBE_HOST=0.0.0.0 ODDLOBE_PORT=8080 ODDLOBE_DATA=/data
EXPOSE 8080
HEALTHCHECK --interval=10s --timeout=5s --start-period=60s \
  CMD ["node", "-e", "fetch('http://127.0.0.1:' + process.env.ODDLOBE_PORT + '/health/ready').then((answer) => process.exit(Number(!answer.ok)))"]
ENTRYPOINT ["oddlobe"]
CMD ["serve"]
