<?xml version="1.0" encoding="UTF-8"?>
<!-- An example for chemschema, laid out as a download from BASECOL is. The rates are invented. -->
<XSAMSData xmlns="http://vamdc.org/xml/xsams/1.0"
           xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
           xmlns:dcs="http://vamdc.org/xml/xsams/1.0/cases/dcs">
  <Sources>
    <Source sourceID="Bnew">
      <Authors><Author><Name>Example, A.</Name></Author></Authors>
      <Category>journal</Category>
      <Year>2020</Year>
      <DigitalObjectIdentifier>10.5555/rates.2020</DigitalObjectIdentifier>
    </Source>
    <Source sourceID="Bold">
      <Authors><Author><Name>Example, A.</Name></Author></Authors>
      <Category>journal</Category>
      <Year>1990</Year>
      <DigitalObjectIdentifier>10.5555/rates.1990</DigitalObjectIdentifier>
    </Source>
  </Sources>
  <Methods>
    <Method methodID="Mpara">
      <Comments>Recommended: yes</Comments>
      <SourceRef>Bnew</SourceRef>
      <Category>theory</Category>
      <Description>Close coupling</Description>
    </Method>
    <Method methodID="Mortho">
      <Comments>Recommended: yes</Comments>
      <SourceRef>Bnew</SourceRef>
      <Category>theory</Category>
      <Description>Close coupling</Description>
    </Method>
    <Method methodID="Mold">
      <Comments>Recommended: no</Comments>
      <SourceRef>Bold</SourceRef>
      <Category>theory</Category>
      <Description>Close coupling</Description>
    </Method>
  </Methods>
  <Species>
    <Molecules>
      <Molecule speciesID="XCO">
        <MolecularChemicalSpecies>
          <StoichiometricFormula>CO</StoichiometricFormula>
          <InChIKey>UGFAIRIUMAVXCW-UHFFFAOYSA-N</InChIKey>
        </MolecularChemicalSpecies>
        <MolecularState stateID="SJ0">
          <MolecularStateCharacterisation>
            <StateEnergy energyOrigin="SJ0"><Value units="1/cm">0</Value></StateEnergy>
          </MolecularStateCharacterisation>
          <Case xsi:type="dcs:Case" caseID="dcs"><dcs:QNs><dcs:v>0</dcs:v><dcs:J>0</dcs:J></dcs:QNs></Case>
        </MolecularState>
        <MolecularState stateID="SJ1">
          <MolecularStateCharacterisation>
            <StateEnergy energyOrigin="SJ0"><Value units="1/cm">3.845</Value></StateEnergy>
          </MolecularStateCharacterisation>
          <Case xsi:type="dcs:Case" caseID="dcs"><dcs:QNs><dcs:v>0</dcs:v><dcs:J>1</dcs:J></dcs:QNs></Case>
        </MolecularState>
        <MolecularState stateID="SJ2">
          <MolecularStateCharacterisation>
            <StateEnergy energyOrigin="SJ0"><Value units="1/cm">11.535</Value></StateEnergy>
          </MolecularStateCharacterisation>
          <Case xsi:type="dcs:Case" caseID="dcs"><dcs:QNs><dcs:v>0</dcs:v><dcs:J>2</dcs:J></dcs:QNs></Case>
        </MolecularState>
      </Molecule>
      <Molecule speciesID="XH2">
        <MolecularChemicalSpecies>
          <StoichiometricFormula>H2</StoichiometricFormula>
          <InChIKey>UFHFLCQGNIYNRP-UHFFFAOYSA-N</InChIKey>
        </MolecularChemicalSpecies>
        <MolecularState stateID="Spara">
          <MolecularStateCharacterisation>
            <StateEnergy energyOrigin="Spara"><Value units="1/cm">0</Value></StateEnergy>
            <NuclearSpinIsomer lowestEnergyStateRef="Spara"><Name>para</Name></NuclearSpinIsomer>
          </MolecularStateCharacterisation>
          <Case xsi:type="dcs:Case" caseID="dcs"><dcs:QNs><dcs:v>0</dcs:v><dcs:J>0</dcs:J></dcs:QNs></Case>
        </MolecularState>
        <MolecularState stateID="Sortho">
          <MolecularStateCharacterisation>
            <StateEnergy energyOrigin="Spara"><Value units="1/cm">118.5</Value></StateEnergy>
            <NuclearSpinIsomer lowestEnergyStateRef="Sortho"><Name>ortho</Name></NuclearSpinIsomer>
          </MolecularStateCharacterisation>
          <Case xsi:type="dcs:Case" caseID="dcs"><dcs:QNs><dcs:v>0</dcs:v><dcs:J>1</dcs:J></dcs:QNs></Case>
        </MolecularState>
      </Molecule>
    </Molecules>
  </Species>
  <Processes>
    <Collisions>
      <CollisionalTransition id="Ppara-1-0" methodRef="Mpara">
        <Comments>CO with para-H2</Comments>
        <ProcessClass><Code>inel</Code></ProcessClass>
        <Reactant><StateRef>SJ1</StateRef></Reactant><Reactant><StateRef>Spara</StateRef></Reactant>
        <Product><StateRef>SJ0</StateRef></Product><Product><StateRef>Spara</StateRef></Product>
        <DataSets><DataSet dataDescription="rateCoefficient"><TabulatedData>
          <X units="K"><DataList>10 20 50</DataList></X>
          <Y units="cm3/s"><DataList>3.1e-11 3.2e-11 3.5e-11</DataList></Y>
        </TabulatedData></DataSet></DataSets>
      </CollisionalTransition>
      <CollisionalTransition id="Ppara-2-0" methodRef="Mpara">
        <Comments>CO with para-H2</Comments>
        <ProcessClass><Code>inel</Code></ProcessClass>
        <Reactant><StateRef>SJ2</StateRef></Reactant><Reactant><StateRef>Spara</StateRef></Reactant>
        <Product><StateRef>SJ0</StateRef></Product><Product><StateRef>Spara</StateRef></Product>
        <DataSets><DataSet dataDescription="rateCoefficient"><TabulatedData>
          <X units="K"><DataList>10 20 50</DataList></X>
          <Y units="cm3/s"><DataList>2.7e-11 2.9e-11 3.3e-11</DataList></Y>
        </TabulatedData></DataSet></DataSets>
      </CollisionalTransition>
      <CollisionalTransition id="Ppara-2-1" methodRef="Mpara">
        <Comments>CO with para-H2</Comments>
        <ProcessClass><Code>inel</Code></ProcessClass>
        <Reactant><StateRef>SJ2</StateRef></Reactant><Reactant><StateRef>Spara</StateRef></Reactant>
        <Product><StateRef>SJ1</StateRef></Product><Product><StateRef>Spara</StateRef></Product>
        <DataSets><DataSet dataDescription="rateCoefficient"><TabulatedData>
          <X units="K"><DataList>10 20 50</DataList></X>
          <Y units="cm3/s"><DataList>6.8e-11 6.5e-11 6.1e-11</DataList></Y>
        </TabulatedData></DataSet></DataSets>
      </CollisionalTransition>
      <CollisionalTransition id="Portho-1-0" methodRef="Mortho">
        <Comments>CO with ortho-H2</Comments>
        <ProcessClass><Code>inel</Code></ProcessClass>
        <Reactant><StateRef>SJ1</StateRef></Reactant><Reactant><StateRef>Sortho</StateRef></Reactant>
        <Product><StateRef>SJ0</StateRef></Product><Product><StateRef>Sortho</StateRef></Product>
        <DataSets><DataSet dataDescription="rateCoefficient"><TabulatedData>
          <X units="K"><DataList>10 20 50</DataList></X>
          <Y units="cm3/s"><DataList>3.9e-11 3.8e-11 3.6e-11</DataList></Y>
        </TabulatedData></DataSet></DataSets>
      </CollisionalTransition>
      <CollisionalTransition id="Portho-2-0" methodRef="Mortho">
        <Comments>CO with ortho-H2</Comments>
        <ProcessClass><Code>inel</Code></ProcessClass>
        <Reactant><StateRef>SJ2</StateRef></Reactant><Reactant><StateRef>Sortho</StateRef></Reactant>
        <Product><StateRef>SJ0</StateRef></Product><Product><StateRef>Sortho</StateRef></Product>
        <DataSets><DataSet dataDescription="rateCoefficient"><TabulatedData>
          <X units="K"><DataList>10 20 50</DataList></X>
          <Y units="cm3/s"><DataList>5.2e-11 5.6e-11 5.9e-11</DataList></Y>
        </TabulatedData></DataSet></DataSets>
      </CollisionalTransition>
      <CollisionalTransition id="Portho-2-1" methodRef="Mortho">
        <Comments>CO with ortho-H2</Comments>
        <ProcessClass><Code>inel</Code></ProcessClass>
        <Reactant><StateRef>SJ2</StateRef></Reactant><Reactant><StateRef>Sortho</StateRef></Reactant>
        <Product><StateRef>SJ1</StateRef></Product><Product><StateRef>Sortho</StateRef></Product>
        <DataSets><DataSet dataDescription="rateCoefficient"><TabulatedData>
          <X units="K"><DataList>10 20 50</DataList></X>
          <Y units="cm3/s"><DataList>7.4e-11 7.3e-11 7.0e-11</DataList></Y>
        </TabulatedData></DataSet></DataSets>
      </CollisionalTransition>
      <CollisionalTransition id="Pold-1-0" methodRef="Mold">
        <Comments>CO with para-H2, superseded</Comments>
        <ProcessClass><Code>inel</Code></ProcessClass>
        <Reactant><StateRef>SJ1</StateRef></Reactant><Reactant><StateRef>Spara</StateRef></Reactant>
        <Product><StateRef>SJ0</StateRef></Product><Product><StateRef>Spara</StateRef></Product>
        <DataSets><DataSet dataDescription="rateCoefficient"><TabulatedData>
          <X units="K"><DataList>10 20 50</DataList></X>
          <Y units="cm3/s"><DataList>1.8e-11 2.1e-11 2.4e-11</DataList></Y>
        </TabulatedData></DataSet></DataSets>
      </CollisionalTransition>
      <CollisionalTransition id="Pold-2-0" methodRef="Mold">
        <Comments>CO with para-H2, superseded</Comments>
        <ProcessClass><Code>inel</Code></ProcessClass>
        <Reactant><StateRef>SJ2</StateRef></Reactant><Reactant><StateRef>Spara</StateRef></Reactant>
        <Product><StateRef>SJ0</StateRef></Product><Product><StateRef>Spara</StateRef></Product>
        <DataSets><DataSet dataDescription="rateCoefficient"><TabulatedData>
          <X units="K"><DataList>10 20 50</DataList></X>
          <Y units="cm3/s"><DataList>1.5e-11 1.9e-11 2.2e-11</DataList></Y>
        </TabulatedData></DataSet></DataSets>
      </CollisionalTransition>
      <CollisionalTransition id="Pold-2-1" methodRef="Mold">
        <Comments>CO with para-H2, superseded</Comments>
        <ProcessClass><Code>inel</Code></ProcessClass>
        <Reactant><StateRef>SJ2</StateRef></Reactant><Reactant><StateRef>Spara</StateRef></Reactant>
        <Product><StateRef>SJ1</StateRef></Product><Product><StateRef>Spara</StateRef></Product>
        <DataSets><DataSet dataDescription="rateCoefficient"><TabulatedData>
          <X units="K"><DataList>10 20 50</DataList></X>
          <Y units="cm3/s"><DataList>4.4e-11 4.7e-11 5.0e-11</DataList></Y>
        </TabulatedData></DataSet></DataSets>
      </CollisionalTransition>
    </Collisions>
  </Processes>
</XSAMSData>
