version: "2"
run:
  tests: true
linters:
  default: standard
  enable: [depguard, errorlint, gocritic, misspell, nilerr, revive, unconvert, unparam]
  settings:
    depguard:
      # Imports point down the table in docs/code.md. Tests may reach up for their data.
      rules:
        cmd:
          files: ["${base-path}/cmd/**", "!$test"]
          deny: [&tools {pkg: github.com/vertexnom/vertexnom/tools}]
        job:
          files: ["${base-path}/internal/job/**", "${base-path}/internal/serve/**", "!$test"]
          deny: [*tools, &cmd {pkg: github.com/vertexnom/vertexnom/cmd}]
        report:
          files: ["${base-path}/report/**", "${base-path}/internal/nominations/**", "!$test"]
          deny: [*tools, *cmd, {pkg: github.com/vertexnom/vertexnom/internal/job}]
        experiments:
          files: ["${base-path}/experiments/**", "!$test"]
          deny: [*tools, *cmd, &report {pkg: github.com/vertexnom/vertexnom/report}]
        study:
          files: ["${base-path}/internal/study/**", "!$test"]
          deny: [*tools, *cmd, *report, &experiments {pkg: github.com/vertexnom/vertexnom/experiments}]
        schemes:
          files: ["${base-path}/schemes/**", "${base-path}/sim/**", "!$test"]
          deny: [*tools, *cmd, *report, *experiments, &study {pkg: github.com/vertexnom/vertexnom/internal/study}]
        infer:
          files: ["${base-path}/internal/infer/**", "!$test"]
          deny: [*tools, *cmd, *report, *experiments, *study, &schemes {pkg: github.com/vertexnom/vertexnom/schemes}, &sim {pkg: github.com/vertexnom/vertexnom/sim}]
        graph:
          files: ["${base-path}/graph/**", "${base-path}/internal/input/**", "!$test"]
          deny: [*tools, *cmd, *report, *experiments, *study, *schemes, *sim, &infer {pkg: github.com/vertexnom/vertexnom/internal/infer}]
        numeric:
          files: ["${base-path}/internal/numeric/**", "!$test"]
          deny: [*tools, *cmd, *report, *experiments, *study, *schemes, *sim, *infer, &graph {pkg: github.com/vertexnom/vertexnom/graph}]
        text:
          files: ["${base-path}/internal/text/**", "${base-path}/internal/render/**", "${base-path}/internal/host/**", "!$test"]
          deny: [*tools, *cmd, *report, *experiments, *study, *schemes, *sim, *infer, *graph, &numeric {pkg: github.com/vertexnom/vertexnom/internal/numeric}]
        configs:
          files: ["${base-path}/configs/**", "!$test"]
          allow: [$gostd, github.com/vertexnom/vertexnom/internal/text]
    errcheck:
      # A failed write to a terminal or a buffer has no remedy; buffered files are checked when flushed.
      exclude-functions: [fmt.Fprint, fmt.Fprintf, fmt.Fprintln]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
