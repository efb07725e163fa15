# One run on one machine:  MAX_SIZE=28 docker compose up
# The same command resumes it; `docker compose down --volumes` discards it.
services:
  coordinator:
    image: ${BITRADE_IMAGE:-localhost/bitrade:latest}
    command:
      - coordinator
      - --max-size=${MAX_SIZE:-28}
      - --db=/data/run.db
      - --listen=0.0.0.0:7070
      - --advertise=coordinator:7070
      - --access-file=/access/run.access
      - --http=0.0.0.0:8080
    ports:
      - 127.0.0.1:8080:8080
    volumes:
      - data:/data
      - access:/access
    restart: on-failure:5
    init: true
    read_only: true
    cap_drop: [ALL]

  worker:
    image: ${BITRADE_IMAGE:-localhost/bitrade:latest}
    command:
      - worker
      - --access-file=/access/run.access
    depends_on: [coordinator]
    volumes:
      - access:/access:ro
    restart: on-failure:5
    init: true
    read_only: true
    cap_drop: [ALL]

volumes:
  data:
  access:
