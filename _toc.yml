format: jb-book
root: book/index
parts:
  - caption: Before you start
    chapters:
      - file: book/tour
      - file: book/notation
      - file: book/progress
  - caption: I. Estimation
    chapters:
      - file: book/estimation/01-straight-line
      - file: book/estimation/02-projection
      - file: book/estimation/03-why-least-squares
      - file: book/estimation/04-design-matrix
  - caption: II. Inference
    chapters:
      - file: book/inference/05-one-coefficient
      - file: book/inference/06-f-tests
      - file: book/inference/07-prediction
      - file: book/inference/08-correlation
  - caption: III. Selection
    chapters:
      - file: book/selection/09-too-few-or-too-many
      - file: book/selection/10-scoring-a-model
      - file: book/selection/11-searching
      - file: book/selection/12-lasso
      - file: book/selection/13-boosting-and-stochastic-search
  - caption: IV. Diagnostics
    chapters:
      - file: book/diagnostics/14-residuals
      - file: book/diagnostics/15-assumptions
      - file: book/diagnostics/16-influence
      - file: book/diagnostics/17-collinearity
  - caption: V. Remedies
    chapters:
      - file: book/remedies/18-transformations
      - file: book/remedies/19-unequal-variances
      - file: book/remedies/20-correlated-errors
      - file: book/remedies/21-ridge-and-components
      - file: book/remedies/22-robust
      - file: book/remedies/23-smoothers
      - file: book/remedies/24-bootstrap
  - caption: VI. Computation
    chapters:
      - file: book/computation/25-three-ways-to-solve
      - file: book/computation/26-correct-digits
      - file: book/computation/27-updating
  - caption: VII. Practice
    chapters:
      - file: book/practice/28-a-whole-analysis
  - caption: Appendices
    chapters:
      - file: book/appendices/a-matrix-algebra
      - file: book/appendices/your-own-data
      - file: book/appendices/source-map
      - file: book/appendices/published-results
      - file: book/appendices/from-r-and-statsmodels
      - file: book/appendices/data-sets
      - file: book/appendices/tables
      - file: book/appendices/for-instructors
      - file: book/appendices/api
      - file: book/glossary
      - file: book/bibliography
