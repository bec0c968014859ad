title: Linear Regression, Proved and Checked
author: the linreg-teach authors
copyright: "2026"
logo: ""

only_build_toc_files: true
exclude_patterns: [".*", _build, benchmarks, docs, tests, tools, data, linreg_teach, book/exercises]

execute:
  execute_notebooks: cache
  timeout: 300
  stderr_output: error

parse:
  myst_enable_extensions: [colon_fence, deflist, dollarmath]

bibtex_bibfiles: [book/references.bib]

html:
  favicon: book/_static/favicon.svg
  extra_footer: &terms Text and figures CC BY 4.0. Code MIT. Data sets keep their own terms.

sphinx:
  extra_extensions: [sphinx_proof]
  local_extensions:
    run_ahead: book/_ext
    textbook: book/_ext
  config:
    # https://github.com/OWNER/NAME turns on Colab and Binder: see docs/publishing.md.
    repository_address: ""
    # Where readers get Pyodide, if not from its makers: see docs/publishing.md.
    pyodide_address: ""
    language: en
    html_math_renderer: katex
    html_static_path: [book/_static]
    html_css_files: [book.css]
    # Follow the reader's system. Left unset, the theme logs an error on every page.
    html_context: {default_mode: auto}
    # sphinx-proof's list of raw labels, to which no page links.
    html_domain_indices: false
    html_theme_options:
      # With the default there are two search boxes and the phone menu stays shut.
      navbar_persistent: []
      extra_footer: *terms
      # It floats over an exercise's buttons.
      back_to_top_button: false
      logo:
        text: Linear Regression, Proved and Checked
    bibtex_default_style: plain
    bibtex_reference_style: author_year_round
    math_eqref_format: "({number})"
    nb_code_prompt_show: Show the code
    nb_code_prompt_hide: Hide the code
    nb_execution_raise_on_error: true
    nb_merge_streams: true
    nb_render_markdown_format: myst
    numfig_format:
      figure: Figure %s
    # One counter, so that Lemma 2.3 comes between Theorems 2.2 and 2.4.
    prf_realtyp_to_countertyp:
      lemma: theorem
      proposition: theorem
      corollary: theorem
      definition: theorem
