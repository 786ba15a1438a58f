version: "2"

run:
  tests: true
  # Import rules below name files from this file's folder, also in a nested module.
  relative-path-mode: cfg
  # Wait for another run on the same machine instead of failing.
  allow-serial-runners: true

linters:
  default: standard
  enable:
    - bodyclose
    - depguard
    - errorlint
    - exhaustive
    - gochecksumtype
    - gocritic
    - misspell
    - nolintlint
    - revive
    - rowserrcheck
    - sqlclosecheck
    - unconvert
    - unparam

  settings:
    # Imports run one way: optional packages, root, callbacks, and in internal/ enforce,
    # authz, policy, model, dialect, then the rest. A file must pass each rule that names it.
    # An entry is a prefix unless it ends in "$". Test files are free.
    depguard:
      rules:
        root:
          list-mode: strict
          files: ["${base-path}/*.go", "!$test"]
          allow:
            - $gostd
            - gorm.io/gorm
            - github.com/google/uuid$
            - github.com/gormown/gormown/callbacks$
            - github.com/gormown/gormown/internal/
        # A new internal package falls under this rule unless it is taken out
        # here, which is right only if the root package never imports it.
        callbacks-and-internal:
          list-mode: strict
          files:
            - "${base-path}/callbacks/**"
            - "${base-path}/internal/**"
            - "!${base-path}/internal/batchtest/**"
            - "!${base-path}/internal/growthtest/**"
            - "!${base-path}/internal/policytest/**"
            - "!${base-path}/internal/testdb/**"
            - "!$test"
          allow:
            - $gostd
            - gorm.io/gorm
            - github.com/google/uuid$
            - github.com/gormown/gormown/internal/
        # It works on parsed SQL, and knows nothing of GORM.
        enforce:
          list-mode: strict
          files:
            - "${base-path}/internal/enforce/**"
            - "!$test"
          allow:
            - $gostd
            - github.com/gormown/gormown/internal/authz$
            - github.com/gormown/gormown/internal/model$
            - github.com/gormown/gormown/internal/dialect$
            - github.com/gormown/gormown/internal/cache$
            - github.com/gormown/gormown/internal/clone$
            - github.com/gormown/gormown/internal/coltype$
            - github.com/gormown/gormown/internal/replay$
            - github.com/gormown/gormown/internal/rule$
            - github.com/gormown/gormown/internal/savepoint$
            - github.com/gormown/gormown/internal/sqlgen$
            - github.com/gormown/gormown/internal/sqllex$
            - github.com/gormown/gormown/internal/suggest$
        authz:
          list-mode: strict
          files:
            - "${base-path}/internal/authz/**"
            - "!$test"
          allow:
            - $gostd
            - gorm.io/gorm
            - github.com/gormown/gormown/internal/policy$
            - github.com/gormown/gormown/internal/model$
            - github.com/gormown/gormown/internal/dialect$
            - github.com/gormown/gormown/internal/coltype$
            - github.com/gormown/gormown/internal/rule$
            - github.com/gormown/gormown/internal/sqlgen$
            - github.com/gormown/gormown/internal/sqllex$
        # It runs no query, and is the same for every database.
        policy:
          list-mode: strict
          files:
            - "${base-path}/internal/policy/**"
            - "!$test"
          allow:
            - $gostd
            - github.com/gormown/gormown/internal/model$
            - github.com/gormown/gormown/internal/cache$
            - github.com/gormown/gormown/internal/coltype$
            - github.com/gormown/gormown/internal/rule$
            - github.com/gormown/gormown/internal/suggest$
        model:
          list-mode: strict
          files:
            - "${base-path}/internal/model/**"
            - "!$test"
          allow:
            - $gostd
            - gorm.io/gorm
            - github.com/google/uuid$
            - github.com/gormown/gormown/internal/dialect$
            - github.com/gormown/gormown/internal/cache$
            - github.com/gormown/gormown/internal/coltype$
            - github.com/gormown/gormown/internal/rule$
            - github.com/gormown/gormown/internal/sqlgen$
            - github.com/gormown/gormown/internal/sqllex$
            - github.com/gormown/gormown/internal/suggest$
        dialect:
          list-mode: strict
          files:
            - "${base-path}/internal/dialect/**"
            - "!$test"
          allow:
            - $gostd
            - gorm.io/gorm
            - github.com/google/uuid$
            - github.com/gormown/gormown/internal/cache$
            - github.com/gormown/gormown/internal/coltype$
            - github.com/gormown/gormown/internal/rule$
            - github.com/gormown/gormown/internal/sqlgen$
            - github.com/gormown/gormown/internal/sqllex$
        sqlgen-and-coltype:
          list-mode: strict
          files:
            - "${base-path}/internal/sqlgen/**"
            - "${base-path}/internal/coltype/**"
            - "!$test"
          allow:
            - $gostd
            - gorm.io/gorm/schema$
            - github.com/google/uuid$
            - github.com/gormown/gormown/internal/rule$
            - github.com/gormown/gormown/internal/sqllex$
        standard-library-only:
          list-mode: strict
          files:
            - "${base-path}/internal/cache/**"
            - "${base-path}/internal/clone/**"
            - "${base-path}/internal/replay/**"
            - "${base-path}/internal/rule/**"
            - "${base-path}/internal/savepoint/**"
            - "${base-path}/internal/sqllex/**"
            - "${base-path}/internal/suggest/**"
            - "!$test"
          allow:
            - $gostd
        callbacks-in-root-only:
          list-mode: lax
          files: ["${base-path}/*/**", "!$test"]
          deny:
            - pkg: github.com/gormown/gormown/callbacks
              desc: only the root package registers the callbacks
        testdb-in-tests-only:
          list-mode: lax
          files: ["!$test", "!${base-path}/tests/**", "!**/bench/mysql.go"] # the benchmark starts its servers with it
          deny:
            - pkg: github.com/gormown/gormown/internal/testdb
              desc: it brings in both database drivers and cgo
            - pkg: github.com/gormown/gormown/internal/policytest
              desc: it brings in rapid, which registers flags
        analysis-in-vet-only:
          list-mode: lax
          files: ["!$test", "!${base-path}/vet/**", "!${base-path}/cmd/gormownvet/**"]
          deny:
            - pkg: golang.org/x/tools
              desc: a service that uses the library must not build the analyzer's dependencies
        examples:
          list-mode: lax
          files: ["${base-path}/examples/**", "!$test"]
          deny:
            - pkg: github.com/gormown/gormown/internal
              desc: an example must still build when copied to a module of its own

    errcheck:
      exclude-functions:
        # It returns the error that it has just recorded on the statement.
        - (*gorm.io/gorm.DB).AddError
        # Clauses are written to memory, which cannot fail.
        - (gorm.io/gorm/clause.Writer).WriteByte
        - (gorm.io/gorm/clause.Writer).WriteString
        # A failed read is reported by Rows.Err, which rowserrcheck demands.
        - (*database/sql.Rows).Close

    exhaustive:
      # A default branch is a decision about the remaining cases; without this,
      # every switch on reflect.Kind would have to list all of them.
      default-signifies-exhaustive: true

    gochecksumtype:
      # A switch over conditions names every kind, so that a new kind fails the lint wherever it needs code.
      default-signifies-exhaustive: false

    misspell:
      locale: US

    nolintlint:
      require-explanation: true
      require-specific: true

  exclusions:
    rules:
      # Examples print for a reader; a failed print leaves nobody to tell.
      - path: ^examples/
        linters: [errcheck]
        text: fmt\.Fprint
      # Test callbacks and hooks have fixed signatures, and helpers take t first.
      - path: _test\.go$
        linters: [revive]
        text: "^(unused-parameter|context-as-argument):"

formatters:
  enable:
    - gofmt
    - goimports

issues:
  # Show every finding, so that one run is enough.
  max-issues-per-linter: 0
  max-same-issues: 0
