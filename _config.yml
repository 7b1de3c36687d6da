title: Error Bars for Simulation
author: the bmlib authors
copyright: "2026"
only_build_toc_files: true
exclude_patterns: [_build, ".*", "**.ipynb_checkpoints"]

execute:
  execute_notebooks: "off" # sitebuild runs them instead, side by side
  timeout: 300 # for one cell on a slow machine; a whole chapter should take under 30 s
  stderr_output: error

parse:
  # Only what plain Jupyter also understands.
  myst_enable_extensions: [dollarmath]

# Set the url, and every notebook's page gets a launch button. Until then it must be
# empty, or Jupyter Book would link to its own repository.
repository:
  url: ""
  branch: main

launch_buttons:
  binderhub_url: https://mybinder.org
  notebook_interface: jupyterlab

sphinx:
  local_extensions:
    sitebuild: .
  config:
    # Jupyter Book's own list also has Thebe, whose script raises an error on every page.
    extensions:
      [myst_nb, jupyter_book, sphinx_book_theme, sphinx_external_toc, sphinx_copybutton,
       sphinx_togglebutton, sphinx_comments, sphinx.ext.autodoc, sphinx.ext.napoleon,
       sphinx.ext.viewcode, sitebuild]
    language: en
    nb_code_prompt_show: Show the code
    nb_code_prompt_hide: Hide the code
    html_static_path: [chapters/_static]
    html_css_files: [book.css]
    html_js_files: [progress.js, page.js]
    html_context: {default_mode: auto} # light or dark, as the reader's system is
    # An example is copied without its prompts or its results.
    copybutton_prompt_text: '>>> |\.\.\.(?: |$)'
    copybutton_prompt_is_regexp: true
    default_role: py:obj
    autodoc_default_options: {members: true, inherited-members: true}
    autodoc_member_order: bysource
    autodoc_typehints: none
    autodoc_preserve_defaults: true
    napoleon_attr_annotations: false
    napoleon_custom_sections: [[Attributes, params_style]]
    napoleon_use_param: false
    toc_object_entries_show_parents: hide
    nb_merge_streams: true
    myst_heading_anchors: 3
    myst_heading_slug_func: sitebuild.anchors.jupyter_anchor
    # The page has no kernel, so it loads no widget code and shows the explorer's HTML.
    nb_ipywidgets_js: {}
    nb_mime_priority_overrides:
      - [html, application/vnd.jupyter.widget-view+json, null]
