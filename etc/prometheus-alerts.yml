groups:
  - name: polard
    rules:
      - alert: PolardDown
        expr: up{job="polard"} == 0
        for: 1m
        annotations:
          summary: "{{ $labels.instance }} does not answer"

      - alert: PolardWorkersBusy
        expr: rate(polard_worker_cpu_seconds_total[5m]) / polard_workers > 0.9
        for: 10m
        annotations:
          summary: "Add workers or servers, or cap the work per frame with max-cs"

      - alert: PolardLoopsBusy
        expr: rate(polard_loop_cpu_seconds_total[5m]) / polard_loops > 0.9
        for: 10m
        annotations:
          summary: "Add event loops, or have clients send more frames per request"

      - alert: PolardMissesDeadlines
        expr: rate(polard_frames_total{status="deadline_exceeded"}[5m]) > 0
        for: 10m
        annotations:
          summary: "Frames of {{ $labels.code }} miss their deadline"

      - alert: PolardRefuses
        expr: rate(polard_refusals_total{reason!="draining"}[5m]) > 0
        for: 10m
        annotations:
          summary: "Clients keep being refused: {{ $labels.reason }}"

      # An idle channel looks the same, so leave out codes that listen to one.
      - alert: PolardLosesFrames
        expr: >
          sum by (instance, code) (rate(polard_frames_total{status=~"crc_fail|implausible"}[5m]))
          / sum by (instance, code) (rate(polard_frames_total[5m])) > 0.5
        for: 10m
        annotations:
          summary: "Most frames of {{ $labels.code }} fail: a weak signal or a wrong convention"
