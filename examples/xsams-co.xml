<?xml version="1.0" encoding="UTF-8"?>
<!-- An example for chemschema: the rotational lines of CO and 13CO below 700 GHz, calculated with
     B = 57635.968 and 55101.012 MHz, D = 0.183505 and 0.16771 MHz, and dipole moments of 0.11011
     and 0.11046 D. The partition functions are sums over J up to 149. -->
<XSAMSData xmlns="http://vamdc.org/xml/xsams/1.0"
           xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
           xmlns:dcs="http://vamdc.org/xml/xsams/1.0/cases/dcs">
  <Sources>
    <Source sourceID="B1">
      <Authors><Author><Name>Example, A.</Name></Author></Authors>
      <Category>database</Category>
      <Year>2020</Year>
    </Source>
  </Sources>
  <Species>
    <Molecules>
      <Molecule speciesID="XCO">
        <MolecularChemicalSpecies>
          <OrdinaryStructuralFormula><Value>CO</Value></OrdinaryStructuralFormula>
          <StoichiometricFormula>CO</StoichiometricFormula>
          <InChIKey>UGFAIRIUMAVXCW-UHFFFAOYSA-N</InChIKey>
          <PartitionFunction>
            <T units="K"><DataList>2.725 5 9.375 18.75 37.5 75 150 225 300</DataList></T>
            <Q><DataList>1.4053 2.1824 3.7435 7.1223 13.8965 27.4546 54.5815 81.7186 108.8653</DataList></Q>
          </PartitionFunction>
          <StableMolecularProperties>
            <MolecularWeight><Value units="amu">28</Value></MolecularWeight>
          </StableMolecularProperties>
        </MolecularChemicalSpecies>
        <MolecularState stateID="SCO-0">
          <MolecularStateCharacterisation>
            <StateEnergy energyOrigin="SCO-0"><Value units="1/cm">0.00000</Value></StateEnergy>
            <TotalStatisticalWeight>1</TotalStatisticalWeight>
          </MolecularStateCharacterisation>
          <Case xsi:type="dcs:Case" caseID="dcs"><dcs:QNs><dcs:v>0</dcs:v><dcs:J>0</dcs:J></dcs:QNs></Case>
        </MolecularState>
        <MolecularState stateID="SCO-1">
          <MolecularStateCharacterisation>
            <StateEnergy energyOrigin="SCO-0"><Value units="1/cm">3.84503</Value></StateEnergy>
            <TotalStatisticalWeight>3</TotalStatisticalWeight>
          </MolecularStateCharacterisation>
          <Case xsi:type="dcs:Case" caseID="dcs"><dcs:QNs><dcs:v>0</dcs:v><dcs:J>1</dcs:J></dcs:QNs></Case>
        </MolecularState>
        <MolecularState stateID="SCO-2">
          <MolecularStateCharacterisation>
            <StateEnergy energyOrigin="SCO-0"><Value units="1/cm">11.53495</Value></StateEnergy>
            <TotalStatisticalWeight>5</TotalStatisticalWeight>
          </MolecularStateCharacterisation>
          <Case xsi:type="dcs:Case" caseID="dcs"><dcs:QNs><dcs:v>0</dcs:v><dcs:J>2</dcs:J></dcs:QNs></Case>
        </MolecularState>
        <MolecularState stateID="SCO-3">
          <MolecularStateCharacterisation>
            <StateEnergy energyOrigin="SCO-0"><Value units="1/cm">23.06947</Value></StateEnergy>
            <TotalStatisticalWeight>7</TotalStatisticalWeight>
          </MolecularStateCharacterisation>
          <Case xsi:type="dcs:Case" caseID="dcs"><dcs:QNs><dcs:v>0</dcs:v><dcs:J>3</dcs:J></dcs:QNs></Case>
        </MolecularState>
        <MolecularState stateID="SCO-4">
          <MolecularStateCharacterisation>
            <StateEnergy energyOrigin="SCO-0"><Value units="1/cm">38.44813</Value></StateEnergy>
            <TotalStatisticalWeight>9</TotalStatisticalWeight>
          </MolecularStateCharacterisation>
          <Case xsi:type="dcs:Case" caseID="dcs"><dcs:QNs><dcs:v>0</dcs:v><dcs:J>4</dcs:J></dcs:QNs></Case>
        </MolecularState>
        <MolecularState stateID="SCO-5">
          <MolecularStateCharacterisation>
            <StateEnergy energyOrigin="SCO-0"><Value units="1/cm">57.67036</Value></StateEnergy>
            <TotalStatisticalWeight>11</TotalStatisticalWeight>
          </MolecularStateCharacterisation>
          <Case xsi:type="dcs:Case" caseID="dcs"><dcs:QNs><dcs:v>0</dcs:v><dcs:J>5</dcs:J></dcs:QNs></Case>
        </MolecularState>
        <MolecularState stateID="SCO-6">
          <MolecularStateCharacterisation>
            <StateEnergy energyOrigin="SCO-0"><Value units="1/cm">80.73542</Value></StateEnergy>
            <TotalStatisticalWeight>13</TotalStatisticalWeight>
          </MolecularStateCharacterisation>
          <Case xsi:type="dcs:Case" caseID="dcs"><dcs:QNs><dcs:v>0</dcs:v><dcs:J>6</dcs:J></dcs:QNs></Case>
        </MolecularState>
      </Molecule>
      <Molecule speciesID="X13CO">
        <MolecularChemicalSpecies>
          <OrdinaryStructuralFormula><Value>C-13-O</Value></OrdinaryStructuralFormula>
          <StoichiometricFormula>CO</StoichiometricFormula>
          <InChIKey>UGFAIRIUMAVXCW-OUBTZVSYSA-N</InChIKey>
          <PartitionFunction>
            <T units="K"><DataList>2.725 5 9.375 18.75 37.5 75 150 225 300</DataList></T>
            <Q><DataList>1.4456 2.2635 3.8985 7.4337 14.5201 28.7021 57.0771 85.4627 113.8584</DataList></Q>
          </PartitionFunction>
          <StableMolecularProperties>
            <MolecularWeight><Value units="amu">29</Value></MolecularWeight>
          </StableMolecularProperties>
        </MolecularChemicalSpecies>
        <MolecularState stateID="S13CO-0">
          <MolecularStateCharacterisation>
            <StateEnergy energyOrigin="S13CO-0"><Value units="1/cm">0.00000</Value></StateEnergy>
            <TotalStatisticalWeight>1</TotalStatisticalWeight>
          </MolecularStateCharacterisation>
          <Case xsi:type="dcs:Case" caseID="dcs"><dcs:QNs><dcs:v>0</dcs:v><dcs:J>0</dcs:J></dcs:QNs></Case>
        </MolecularState>
        <MolecularState stateID="S13CO-1">
          <MolecularStateCharacterisation>
            <StateEnergy energyOrigin="S13CO-0"><Value units="1/cm">3.67592</Value></StateEnergy>
            <TotalStatisticalWeight>3</TotalStatisticalWeight>
          </MolecularStateCharacterisation>
          <Case xsi:type="dcs:Case" caseID="dcs"><dcs:QNs><dcs:v>0</dcs:v><dcs:J>1</dcs:J></dcs:QNs></Case>
        </MolecularState>
        <MolecularState stateID="S13CO-2">
          <MolecularStateCharacterisation>
            <StateEnergy energyOrigin="S13CO-0"><Value units="1/cm">11.02763</Value></StateEnergy>
            <TotalStatisticalWeight>5</TotalStatisticalWeight>
          </MolecularStateCharacterisation>
          <Case xsi:type="dcs:Case" caseID="dcs"><dcs:QNs><dcs:v>0</dcs:v><dcs:J>2</dcs:J></dcs:QNs></Case>
        </MolecularState>
        <MolecularState stateID="S13CO-3">
          <MolecularStateCharacterisation>
            <StateEnergy energyOrigin="S13CO-0"><Value units="1/cm">22.05486</Value></StateEnergy>
            <TotalStatisticalWeight>7</TotalStatisticalWeight>
          </MolecularStateCharacterisation>
          <Case xsi:type="dcs:Case" caseID="dcs"><dcs:QNs><dcs:v>0</dcs:v><dcs:J>3</dcs:J></dcs:QNs></Case>
        </MolecularState>
        <MolecularState stateID="S13CO-4">
          <MolecularStateCharacterisation>
            <StateEnergy energyOrigin="S13CO-0"><Value units="1/cm">36.75720</Value></StateEnergy>
            <TotalStatisticalWeight>9</TotalStatisticalWeight>
          </MolecularStateCharacterisation>
          <Case xsi:type="dcs:Case" caseID="dcs"><dcs:QNs><dcs:v>0</dcs:v><dcs:J>4</dcs:J></dcs:QNs></Case>
        </MolecularState>
        <MolecularState stateID="S13CO-5">
          <MolecularStateCharacterisation>
            <StateEnergy energyOrigin="S13CO-0"><Value units="1/cm">55.13412</Value></StateEnergy>
            <TotalStatisticalWeight>11</TotalStatisticalWeight>
          </MolecularStateCharacterisation>
          <Case xsi:type="dcs:Case" caseID="dcs"><dcs:QNs><dcs:v>0</dcs:v><dcs:J>5</dcs:J></dcs:QNs></Case>
        </MolecularState>
        <MolecularState stateID="S13CO-6">
          <MolecularStateCharacterisation>
            <StateEnergy energyOrigin="S13CO-0"><Value units="1/cm">77.18495</Value></StateEnergy>
            <TotalStatisticalWeight>13</TotalStatisticalWeight>
          </MolecularStateCharacterisation>
          <Case xsi:type="dcs:Case" caseID="dcs"><dcs:QNs><dcs:v>0</dcs:v><dcs:J>6</dcs:J></dcs:QNs></Case>
        </MolecularState>
      </Molecule>
    </Molecules>
  </Species>
  <Processes>
    <Radiative>
      <RadiativeTransition id="PCO-1">
        <EnergyWavelength><Frequency><Value units="MHz">115271.2</Value></Frequency></EnergyWavelength>
        <UpperStateRef>SCO-1</UpperStateRef><LowerStateRef>SCO-0</LowerStateRef><SpeciesRef>XCO</SpeciesRef>
        <Probability><TransitionProbabilityA><Value units="1/s">7.205e-08</Value></TransitionProbabilityA></Probability>
      </RadiativeTransition>
      <RadiativeTransition id="PCO-2">
        <EnergyWavelength><Frequency><Value units="MHz">230538.0</Value></Frequency></EnergyWavelength>
        <UpperStateRef>SCO-2</UpperStateRef><LowerStateRef>SCO-1</LowerStateRef><SpeciesRef>XCO</SpeciesRef>
        <Probability><TransitionProbabilityA><Value units="1/s">6.916e-07</Value></TransitionProbabilityA></Probability>
      </RadiativeTransition>
      <RadiativeTransition id="PCO-3">
        <EnergyWavelength><Frequency><Value units="MHz">345796.0</Value></Frequency></EnergyWavelength>
        <UpperStateRef>SCO-3</UpperStateRef><LowerStateRef>SCO-2</LowerStateRef><SpeciesRef>XCO</SpeciesRef>
        <Probability><TransitionProbabilityA><Value units="1/s">2.501e-06</Value></TransitionProbabilityA></Probability>
      </RadiativeTransition>
      <RadiativeTransition id="PCO-4">
        <EnergyWavelength><Frequency><Value units="MHz">461040.8</Value></Frequency></EnergyWavelength>
        <UpperStateRef>SCO-4</UpperStateRef><LowerStateRef>SCO-3</LowerStateRef><SpeciesRef>XCO</SpeciesRef>
        <Probability><TransitionProbabilityA><Value units="1/s">6.146e-06</Value></TransitionProbabilityA></Probability>
      </RadiativeTransition>
      <RadiativeTransition id="PCO-5">
        <EnergyWavelength><Frequency><Value units="MHz">576267.9</Value></Frequency></EnergyWavelength>
        <UpperStateRef>SCO-5</UpperStateRef><LowerStateRef>SCO-4</LowerStateRef><SpeciesRef>XCO</SpeciesRef>
        <Probability><TransitionProbabilityA><Value units="1/s">1.228e-05</Value></TransitionProbabilityA></Probability>
      </RadiativeTransition>
      <RadiativeTransition id="PCO-6">
        <EnergyWavelength><Frequency><Value units="MHz">691473.1</Value></Frequency></EnergyWavelength>
        <UpperStateRef>SCO-6</UpperStateRef><LowerStateRef>SCO-5</LowerStateRef><SpeciesRef>XCO</SpeciesRef>
        <Probability><TransitionProbabilityA><Value units="1/s">2.153e-05</Value></TransitionProbabilityA></Probability>
      </RadiativeTransition>
      <RadiativeTransition id="P13CO-1">
        <EnergyWavelength><Frequency><Value units="MHz">110201.4</Value></Frequency></EnergyWavelength>
        <UpperStateRef>S13CO-1</UpperStateRef><LowerStateRef>S13CO-0</LowerStateRef><SpeciesRef>X13CO</SpeciesRef>
        <Probability><TransitionProbabilityA><Value units="1/s">6.336e-08</Value></TransitionProbabilityA></Probability>
      </RadiativeTransition>
      <RadiativeTransition id="P13CO-2">
        <EnergyWavelength><Frequency><Value units="MHz">220398.7</Value></Frequency></EnergyWavelength>
        <UpperStateRef>S13CO-2</UpperStateRef><LowerStateRef>S13CO-1</LowerStateRef><SpeciesRef>X13CO</SpeciesRef>
        <Probability><TransitionProbabilityA><Value units="1/s">6.082e-07</Value></TransitionProbabilityA></Probability>
      </RadiativeTransition>
      <RadiativeTransition id="P13CO-3">
        <EnergyWavelength><Frequency><Value units="MHz">330588.0</Value></Frequency></EnergyWavelength>
        <UpperStateRef>S13CO-3</UpperStateRef><LowerStateRef>S13CO-2</LowerStateRef><SpeciesRef>X13CO</SpeciesRef>
        <Probability><TransitionProbabilityA><Value units="1/s">2.199e-06</Value></TransitionProbabilityA></Probability>
      </RadiativeTransition>
      <RadiativeTransition id="P13CO-4">
        <EnergyWavelength><Frequency><Value units="MHz">440765.2</Value></Frequency></EnergyWavelength>
        <UpperStateRef>S13CO-4</UpperStateRef><LowerStateRef>S13CO-3</LowerStateRef><SpeciesRef>X13CO</SpeciesRef>
        <Probability><TransitionProbabilityA><Value units="1/s">5.405e-06</Value></TransitionProbabilityA></Probability>
      </RadiativeTransition>
      <RadiativeTransition id="P13CO-5">
        <EnergyWavelength><Frequency><Value units="MHz">550926.3</Value></Frequency></EnergyWavelength>
        <UpperStateRef>S13CO-5</UpperStateRef><LowerStateRef>S13CO-4</LowerStateRef><SpeciesRef>X13CO</SpeciesRef>
        <Probability><TransitionProbabilityA><Value units="1/s">1.079e-05</Value></TransitionProbabilityA></Probability>
      </RadiativeTransition>
      <RadiativeTransition id="P13CO-6">
        <EnergyWavelength><Frequency><Value units="MHz">661067.2</Value></Frequency></EnergyWavelength>
        <UpperStateRef>S13CO-6</UpperStateRef><LowerStateRef>S13CO-5</LowerStateRef><SpeciesRef>X13CO</SpeciesRef>
        <Probability><TransitionProbabilityA><Value units="1/s">1.894e-05</Value></TransitionProbabilityA></Probability>
      </RadiativeTransition>
    </Radiative>
  </Processes>
</XSAMSData>
