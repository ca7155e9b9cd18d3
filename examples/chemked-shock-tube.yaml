file-authors:
  - name: A. Example
file-version: 0
chemked-version: 0.4.1
reference:
  authors:
    - name: A. Example
    - name: B. Sample
  journal: Invented Letters
  year: 2024
experiment-type: ignition delay
apparatus:
  kind: shock tube
common-properties:
  composition: &mixture
    kind: mole fraction
    species:
      - {species-name: H2, InChI: 1S/H2/h1H, amount: [0.020]}
      - {species-name: O2, InChI: 1S/O2/c1-2, amount: [0.010]}
      - {species-name: NO, InChI: 1S/NO/c1-2, amount: [0.001]}
      - {species-name: Ar, InChI: 1S/Ar, amount: [0.969]}
  ignition-type: &criterion
    target: OH*
    type: 1/2 max
datapoints:
  - temperature: [1050 kelvin]
    pressure: [2.0 atm]
    ignition-delay:
      - 520 us
      - {uncertainty-type: relative, uncertainty: 0.10}
    composition: *mixture
    ignition-type: *criterion
  - temperature: [1200 kelvin]
    pressure: [2.0 atm]
    ignition-delay:
      - 140 us
      - {uncertainty-type: relative, uncertainty: 0.15}
    composition: *mixture
    ignition-type: *criterion
