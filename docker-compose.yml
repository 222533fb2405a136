# Laurel on MongoDB and MinIO. Copy .env.example to .env first; see docs/operations.md.

# Docker hands the host's HTTP proxy to each container, and the proxy cannot reach these names.
x-no-proxy: &no-proxy
  NO_PROXY: "minio,mongo,localhost,127.0.0.1,${DIRECT_HOSTS:-}"
  no_proxy: "minio,mongo,localhost,127.0.0.1,${DIRECT_HOSTS:-}"

services:
  laurel:
    build:
      context: .
      target: laurel
    restart: unless-stopped
    init: true
    stop_grace_period: 30s
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    ports:
      - "${PUBLISH:-127.0.0.1:8080}:8080"
    environment:
      <<: *no-proxy
      LAUREL_STORE: "mongodb://laurel:${MONGO_PASSWORD:?set it in .env}@mongo:27017/laurel?replicaSet=rs0&authSource=admin"
      LAUREL_FILES: "s3://laurel?endpoint=http://minio:9000"
      LAUREL_S3_ACCESS_KEY: laurel
      LAUREL_S3_SECRET_KEY: "${MINIO_PASSWORD:?set it in .env}"
      LAUREL_ADMIN_PASSWORD: "${LAUREL_ADMIN_PASSWORD:-}"
      LAUREL_TIMEZONE: "${LAUREL_TIMEZONE:-}"
      LAUREL_CURRENCY: "${LAUREL_CURRENCY:-}"
      LAUREL_MODULES: "${LAUREL_MODULES:-}"
      LAUREL_USER_QUOTA_MIB: "${LAUREL_USER_QUOTA_MIB:-}"
      LAUREL_PUBLIC_URL: "${LAUREL_PUBLIC_URL:-}"
      LAUREL_TRUSTED_PROXIES: "${LAUREL_TRUSTED_PROXIES:-}"
      LAUREL_SMTP_URL: "${LAUREL_SMTP_URL:-}"
      LAUREL_MAIL_FROM: "${LAUREL_MAIL_FROM:-}"
      LAUREL_MAIL_RATE: "${LAUREL_MAIL_RATE:-}"
      LAUREL_CAS_URL: "${LAUREL_CAS_URL:-}"
      LAUREL_OIDC_ISSUER: "${LAUREL_OIDC_ISSUER:-}"
      LAUREL_OIDC_CLIENT_ID: "${LAUREL_OIDC_CLIENT_ID:-}"
      LAUREL_OIDC_CLIENT_SECRET: "${LAUREL_OIDC_CLIENT_SECRET:-}"
      LAUREL_OIDC_SCOPES: "${LAUREL_OIDC_SCOPES:-}"
      LAUREL_SSO_ID_ATTRIBUTE: "${LAUREL_SSO_ID_ATTRIBUTE:-}"
      LAUREL_SSO_CONTACT: "${LAUREL_SSO_CONTACT:-}"
    volumes:
      - laurel:/data
      - backups:/backups
    networks: [default, storage]
    depends_on:
      mongo:
        condition: service_healthy
      minio:
        condition: service_healthy

  mongo:
    image: mongo:8.0.17
    restart: unless-stopped
    # A replica set with passwords needs a key, though its one member shares it with nobody.
    entrypoint:
      - bash
      - -ec
      - |
        head -c 512 /dev/urandom | base64 | install -o mongodb -m 400 /dev/stdin /etc/mongod.key
        exec docker-entrypoint.sh mongod --replSet rs0 --keyFile /etc/mongod.key --bind_ip_all
    environment:
      <<: *no-proxy
      # With the image's rseq=0, mongod crashes on Linux 6.19 to 7.0.13 (SERVER-121912).
      GLIBC_TUNABLES: glibc.pthread.rseq=1
      MONGO_INITDB_ROOT_USERNAME: laurel
      MONGO_INITDB_ROOT_PASSWORD: "${MONGO_PASSWORD:?set it in .env}"
    healthcheck:
      # The first check that gets through also starts the replica set.
      test:
        - CMD
        - mongosh
        - --quiet
        - mongodb://mongo:27017/admin?directConnection=true
        - --eval
        - |
          db.auth("laurel", process.env.MONGO_INITDB_ROOT_PASSWORD);
          if (!db.hello().setName) rs.initiate({_id: "rs0", members: [{_id: 0, host: "mongo:27017"}]});
          quit(db.hello().isWritablePrimary ? 0 : 1);
      interval: 10s
      timeout: 10s
      start_period: 60s
    volumes:
      - mongo:/data/db
    networks: [storage]

  minio:
    build:
      context: .
      target: minio
    restart: unless-stopped
    cap_drop: [ALL]
    environment:
      <<: *no-proxy
      MINIO_ROOT_USER: laurel
      MINIO_ROOT_PASSWORD: "${MINIO_PASSWORD:?set it in .env}"
      MINIO_UPDATE: "off"
      MINIO_BROWSER: "off"
    healthcheck:
      test: [CMD, curl, -fsS, "http://127.0.0.1:9000/minio/health/cluster"]
      interval: 10s
      timeout: 5s
      start_period: 30s
    volumes:
      - minio:/data
    networks: [storage]

networks:
  storage:
    internal: true

volumes:
  laurel:
  backups:
  mongo:
  minio:
