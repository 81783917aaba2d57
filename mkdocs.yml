site_name: etcs-codec
strict: true
use_directory_urls: false
hooks: [tools/mkdocs_hooks.py]
theme:
  name: material
  font: false
  palette: {primary: blue grey}
  features: [navigation.tabs, navigation.indexes, content.code.copy, search.highlight]
extra_css: [site.css]
markdown_extensions:
  - tables
  - pymdownx.highlight
  - pymdownx.superfences
  - toc: {permalink: true, toc_depth: 2, slugify: !!python/object/apply:pymdownx.slugs.slugify {kwds: {case: lower}}}
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          options:
            docstring_style: null
            extensions: [dataclasses, tools/reference_entries.py]
            filters: ["!^_"]
            inherited_members: true
            members_order: alphabetical
            merge_init_into_class: true
            separate_signature: true
            show_bases: false
            show_if_no_docstring: true
            show_labels: false
            show_root_toc_entry: false
            show_signature_annotations: true
            show_source: false
            unwrap_annotated: true
validation:
  omitted_files: warn
  anchors: warn
  unrecognized_links: warn
not_in_nav: /examples/**
extra:
  public_modules:
    - etcs_codec
    - etcs_codec.airgap
    - etcs_codec.batch
    - etcs_codec.braking
    - etcs_codec.formats
    - etcs_codec.onboard
    - etcs_codec.planning
    - etcs_codec.replay
    - etcs_codec.rules
    - etcs_codec.testing
    - etcs_codec.track
nav:
  - Start: index.md
  - Use the library:
      - guides/library.md
      - library.md
      - groups.md
      - definitions.md
      - airgap.md
      - batch.md
      - braking.md
  - Decode a capture:
      - guides/captures.md
      - captures.md
      - network.md
      - listings.md
      - commands.md
      - onboard.md
      - workbench.md
  - Test a codec:
      - guides/testing.md
      - testing.md
  - Plan a line:
      - guides/planning.md
      - lines.md
      - planning-rules.md
      - plan-files.md
      - revisions.md
      - report.md
      - upgrading.md
  - Verify a design:
      - guides/verifying.md
      - deliveries.md
      - checks.md
      - rules.md
      - clauses.md
      - laboratory.md
  - Reference:
      - Packets and messages:
          - reference/README.md
          - reference/headers.md
          - reference/packets-track-to-train.md
          - reference/packets-train-to-track.md
          - reference/messages-track-to-train.md
          - reference/messages-train-to-track.md
          - reference/variables.md
      - Library:
          - reference/library/etcs_codec.md
          - reference/library/track.md
          - reference/library/airgap.md
          - reference/library/batch.md
          - reference/library/braking.md
          - reference/library/onboard.md
          - reference/library/replay.md
          - reference/library/rules.md
          - reference/library/planning.md
          - reference/library/formats.md
          - reference/library/testing.md
      - reference/rules.md
      - performance.md
      - architecture.md
