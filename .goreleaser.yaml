# A tag such as v1.0.0 becomes a release through .github/workflows/release.yml. .ci/release tries this file.
version: 2
project_name: qips
dist: .dist

before:
  hooks:
    - go run ./tui/internal/cli/release {{ .Version }} .extras

builds:
  - env: [CGO_ENABLED=0]
    goos: [linux, darwin, windows]
    goarch: [amd64, arm64]
    flags: [-trimpath]
    ldflags: -s -w -X github.com/qips-explorer/qips/tui/internal/cli.release=v{{ .Version }}
    mod_timestamp: "{{ .CommitTimestamp }}"

archives:
  - name_template: 'qips_{{ .Version }}_{{ if eq .Os "darwin" }}macos{{ else }}{{ .Os }}{{ end }}_{{ .Arch }}'
    wrap_in_directory: true
    format_overrides:
      - goos: windows
        formats: [zip]
    files:
      - LICENSE
      - README.md
      - docs/*.md
      - docs/images/*
      - docs/problems/*
      - docs/samplers/*.{py,mjs,json}
      - { src: .extras/completions/*, dst: completions }
      - { src: .extras/man/man1/*, dst: man/man1 }
      - { src: .extras/THIRD-PARTY-NOTICES.txt, strip_parent: true }

checksum:
  name_template: checksums.txt

changelog:
  disable: true
