# Scrapes a polard whose configuration has:
#   [metrics]
#   listen = 127.0.0.1:9654
global:
  scrape_interval: 15s

rule_files:
  - prometheus-alerts.yml

scrape_configs:
  - job_name: polard
    static_configs:
      - targets: ["127.0.0.1:9654"]
