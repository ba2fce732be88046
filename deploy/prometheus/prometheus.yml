global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files:
  - rules.yml

scrape_configs:
  # The rules expect this job name.
  - job_name: oddlobe
    authorization:
      credentials_file: /run/secrets/token
    static_configs:
      - targets: ['archive:8080']
    # Compose answers this name with the address of every scorer.
    dns_sd_configs:
      - names: [scorer]
        type: A
        port: 8080
