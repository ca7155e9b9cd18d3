<?xml version="1.0" encoding="UTF-8"?>
<!-- An example for chemschema. The numbers are invented. -->
<XSAMSData xmlns="http://vamdc.org/xml/xsams/1.0">
  <Sources>
    <Source sourceID="B1">
      <Authors><Author><Name>Example, A.</Name></Author></Authors>
      <Category>database</Category>
      <Year>2021</Year>
    </Source>
  </Sources>
  <Functions>
    <Function functionID="FKooij">
      <Name>Kooij</Name>
      <Expression computerLanguage="Fortran">alpha * (T/3.D2)**beta * EXP(-gamma/T)</Expression>
      <Y name="k" units="cm3/s"/>
      <Arguments><Argument name="T" units="K"/></Arguments>
      <Parameters>
        <Parameter name="alpha" units="cm3/s"/>
        <Parameter name="beta" units="unitless"/>
        <Parameter name="gamma" units="K"/>
      </Parameters>
    </Function>
  </Functions>
  <Species>
    <Atoms>
      <Atom>
        <ChemicalElement><NuclearCharge>1</NuclearCharge><ElementSymbol>H</ElementSymbol></ChemicalElement>
        <Isotope>
          <Ion speciesID="XH"><IonCharge>0</IonCharge><InChIKey>YZCKVEUIGOORGS-UHFFFAOYSA-N</InChIKey></Ion>
        </Isotope>
      </Atom>
    </Atoms>
    <Molecules>
      <Molecule speciesID="XH2">
        <MolecularChemicalSpecies>
          <StoichiometricFormula>H2</StoichiometricFormula>
          <InChIKey>UFHFLCQGNIYNRP-UHFFFAOYSA-N</InChIKey>
        </MolecularChemicalSpecies>
        <MolecularState stateID="SH2"><Description>The ground state</Description></MolecularState>
      </Molecule>
    </Molecules>
    <Particles><Particle speciesID="Xe" name="electron"/></Particles>
  </Species>
  <Processes>
    <Radiative>
      <AbsorptionCrossSection id="Pabsorption">
        <X parameter="Photon energy" units="eV"><LinearSequence count="9" initial="14" increment="1"/></X>
        <Y parameter="sigma" units="Mb"><DataList>0 2.5 9 10 9.5 8.4 7.2 6.1 5.2</DataList></Y>
        <Species><SpeciesRef>XH2</SpeciesRef></Species>
      </AbsorptionCrossSection>
    </Radiative>
    <Collisions>
      <CollisionalTransition id="Pdissociation">
        <SourceRef>B1</SourceRef>
        <ProcessClass><Code>diss</Code></ProcessClass>
        <Reactant><StateRef>SH2</StateRef></Reactant>
        <Reactant><SpeciesRef>Xe</SpeciesRef></Reactant>
        <Product><SpeciesRef>XH</SpeciesRef></Product>
        <Product><SpeciesRef>XH</SpeciesRef></Product>
        <Product><SpeciesRef>Xe</SpeciesRef></Product>
        <Threshold><Value units="eV">8</Value></Threshold>
        <DataSets>
          <DataSet dataDescription="rateCoefficient">
            <FitData>
              <FitParameters functionRef="FKooij">
                <FitArgument name="T" units="K"><LowerLimit>3000</LowerLimit><UpperLimit>30000</UpperLimit></FitArgument>
                <FitParameter name="alpha"><Value units="cm3/s">3e-9</Value></FitParameter>
                <FitParameter name="beta"><Value units="unitless">0.5</Value></FitParameter>
                <FitParameter name="gamma"><Value units="K">9e4</Value></FitParameter>
              </FitParameters>
            </FitData>
          </DataSet>
          <DataSet dataDescription="crossSection">
            <TabulatedData>
              <X parameter="Energy" units="eV"><DataList>10 12 15 20 30</DataList></X>
              <Y units="cm2">
                <DataList>2e-17 5e-17 7e-17 5e-17 2e-17</DataList>
                <Accuracy relative="true"><ErrorList>0.2 0.1 0.1 0.1 -1</ErrorList></Accuracy>
              </Y>
            </TabulatedData>
          </DataSet>
        </DataSets>
      </CollisionalTransition>
    </Collisions>
  </Processes>
</XSAMSData>
