<?xml version="1.0" encoding="UTF-8"?>
<!-- An example. The numbers are invented: do not use them as data. -->
<DataReport xmlns="http://www.iupac.org/namespaces/ThermoML">
  <Version>
    <nVersionMajor>4</nVersionMajor>
    <nVersionMinor>0</nVersionMinor>
  </Version>
  <Citation>
    <eType>journal</eType>
    <sAuthor>Example, D.</sAuthor>
    <sPubName>Journal of Examples</sPubName>
    <yrPubYr>2012</yrPubYr>
    <sTitle>Invented phase equilibria of toluene and heptane with acetonitrile or naphthalene</sTitle>
    <sDOI>10.5555/example.equilibria</sDOI>
  </Citation>
  <Compound>
    <RegNum><nOrgNum>1</nOrgNum></RegNum>
    <sCommonName>acetonitrile</sCommonName>
    <sFormulaMolec>C2H3N</sFormulaMolec>
  </Compound>
  <Compound>
    <RegNum><nOrgNum>2</nOrgNum></RegNum>
    <sCommonName>toluene</sCommonName>
    <sFormulaMolec>C7H8</sFormulaMolec>
  </Compound>
  <Compound>
    <RegNum><nOrgNum>3</nOrgNum></RegNum>
    <sCommonName>heptane</sCommonName>
    <sFormulaMolec>C7H16</sFormulaMolec>
  </Compound>
  <Compound>
    <RegNum><nOrgNum>4</nOrgNum></RegNum>
    <sCommonName>naphthalene</sCommonName>
    <sFormulaMolec>C10H8</sFormulaMolec>
  </Compound>
  <PureOrMixtureData>
    <Component>
      <RegNum><nOrgNum>3</nOrgNum></RegNum>
    </Component>
    <Component>
      <RegNum><nOrgNum>2</nOrgNum></RegNum>
    </Component>
    <Component>
      <RegNum><nOrgNum>1</nOrgNum></RegNum>
    </Component>
    <Property>
      <nPropNumber>1</nPropNumber>
      <Property-MethodID>
        <PropertyGroup>
          <CompositionAtPhaseEquilibrium>
            <ePropName>Mole fraction</ePropName>
            <sMethodName>Invented</sMethodName>
          </CompositionAtPhaseEquilibrium>
        </PropertyGroup>
        <RegNum><nOrgNum>1</nOrgNum></RegNum>
      </Property-MethodID>
      <PropPhaseID>
        <ePropPhase>Liquid mixture 1</ePropPhase>
      </PropPhaseID>
      <ePresentation>Direct value, X</ePresentation>
    </Property>
    <Property>
      <nPropNumber>2</nPropNumber>
      <Property-MethodID>
        <PropertyGroup>
          <CompositionAtPhaseEquilibrium>
            <ePropName>Mole fraction</ePropName>
            <sMethodName>Invented</sMethodName>
          </CompositionAtPhaseEquilibrium>
        </PropertyGroup>
        <RegNum><nOrgNum>2</nOrgNum></RegNum>
      </Property-MethodID>
      <PropPhaseID>
        <ePropPhase>Liquid mixture 2</ePropPhase>
      </PropPhaseID>
      <ePresentation>Direct value, X</ePresentation>
    </Property>
    <Property>
      <nPropNumber>3</nPropNumber>
      <Property-MethodID>
        <PropertyGroup>
          <CompositionAtPhaseEquilibrium>
            <ePropName>Mole fraction</ePropName>
            <sMethodName>Invented</sMethodName>
          </CompositionAtPhaseEquilibrium>
        </PropertyGroup>
        <RegNum><nOrgNum>1</nOrgNum></RegNum>
      </Property-MethodID>
      <PropPhaseID>
        <ePropPhase>Liquid mixture 2</ePropPhase>
      </PropPhaseID>
      <ePresentation>Direct value, X</ePresentation>
    </Property>
    <PhaseID><ePhase>Liquid mixture 1</ePhase></PhaseID>
    <PhaseID><ePhase>Liquid mixture 2</ePhase></PhaseID>
    <Constraint>
      <ConstraintID>
        <ConstraintType>
          <eTemperature>Temperature, K</eTemperature>
        </ConstraintType>
      </ConstraintID>
      <nConstraintValue>298.15</nConstraintValue>
      <nConstrDigits>5</nConstrDigits>
    </Constraint>
    <Constraint>
      <ConstraintID>
        <ConstraintType>
          <ePressure>Pressure, kPa</ePressure>
        </ConstraintType>
      </ConstraintID>
      <nConstraintValue>100</nConstraintValue>
      <nConstrDigits>3</nConstrDigits>
    </Constraint>
    <Variable>
      <nVarNumber>1</nVarNumber>
      <VariableID>
        <VariableType>
          <eComponentComposition>Mole fraction</eComponentComposition>
        </VariableType>
        <RegNum><nOrgNum>2</nOrgNum></RegNum>
      </VariableID>
      <VarPhaseID>
        <eVarPhase>Liquid mixture 1</eVarPhase>
      </VarPhaseID>
    </Variable>
    <NumValues>
      <VariableValue><nVarNumber>1</nVarNumber><nVarValue>0.046</nVarValue><nVarDigits>2</nVarDigits></VariableValue>
      <PropertyValue><nPropNumber>1</nPropNumber><nPropValue>0.085</nPropValue><nPropDigits>2</nPropDigits></PropertyValue>
      <PropertyValue><nPropNumber>2</nPropNumber><nPropValue>0.031</nPropValue><nPropDigits>2</nPropDigits></PropertyValue>
      <PropertyValue><nPropNumber>3</nPropNumber><nPropValue>0.921</nPropValue><nPropDigits>3</nPropDigits></PropertyValue>
    </NumValues>
    <NumValues>
      <VariableValue><nVarNumber>1</nVarNumber><nVarValue>0.152</nVarValue><nVarDigits>3</nVarDigits></VariableValue>
      <PropertyValue><nPropNumber>1</nPropNumber><nPropValue>0.142</nPropValue><nPropDigits>3</nPropDigits></PropertyValue>
      <PropertyValue><nPropNumber>2</nPropNumber><nPropValue>0.104</nPropValue><nPropDigits>3</nPropDigits></PropertyValue>
      <PropertyValue><nPropNumber>3</nPropNumber><nPropValue>0.826</nPropValue><nPropDigits>3</nPropDigits></PropertyValue>
    </NumValues>
    <NumValues>
      <VariableValue><nVarNumber>1</nVarNumber><nVarValue>0.241</nVarValue><nVarDigits>3</nVarDigits></VariableValue>
      <PropertyValue><nPropNumber>1</nPropNumber><nPropValue>0.253</nPropValue><nPropDigits>3</nPropDigits></PropertyValue>
      <PropertyValue><nPropNumber>2</nPropNumber><nPropValue>0.187</nPropValue><nPropDigits>3</nPropDigits></PropertyValue>
      <PropertyValue><nPropNumber>3</nPropNumber><nPropValue>0.691</nPropValue><nPropDigits>3</nPropDigits></PropertyValue>
    </NumValues>
  </PureOrMixtureData>
  <PureOrMixtureData>
    <Component>
      <RegNum><nOrgNum>4</nOrgNum></RegNum>
    </Component>
    <Component>
      <RegNum><nOrgNum>2</nOrgNum></RegNum>
    </Component>
    <Component>
      <RegNum><nOrgNum>3</nOrgNum></RegNum>
    </Component>
    <Property>
      <nPropNumber>1</nPropNumber>
      <Property-MethodID>
        <PropertyGroup>
          <CompositionAtPhaseEquilibrium>
            <ePropName>Mole fraction</ePropName>
            <sMethodName>Invented</sMethodName>
          </CompositionAtPhaseEquilibrium>
        </PropertyGroup>
        <RegNum><nOrgNum>4</nOrgNum></RegNum>
      </Property-MethodID>
      <PropPhaseID>
        <ePropPhase>Liquid</ePropPhase>
      </PropPhaseID>
      <ePresentation>Direct value, X</ePresentation>
    </Property>
    <PhaseID><ePhase>Liquid</ePhase></PhaseID>
    <PhaseID><ePhase>Crystal</ePhase><RegNum><nOrgNum>4</nOrgNum></RegNum></PhaseID>
    <Constraint>
      <ConstraintID>
        <ConstraintType>
          <ePressure>Pressure, kPa</ePressure>
        </ConstraintType>
      </ConstraintID>
      <nConstraintValue>100</nConstraintValue>
      <nConstrDigits>3</nConstrDigits>
    </Constraint>
    <Variable>
      <nVarNumber>1</nVarNumber>
      <VariableID>
        <VariableType>
          <eTemperature>Temperature, K</eTemperature>
        </VariableType>
      </VariableID>
    </Variable>
    <Variable>
      <nVarNumber>2</nVarNumber>
      <VariableID>
        <VariableType>
          <eSolventComposition>Solvent: Mass fraction</eSolventComposition>
        </VariableType>
        <RegNum><nOrgNum>2</nOrgNum></RegNum>
      </VariableID>
      <VarPhaseID>
        <eVarPhase>Liquid</eVarPhase>
      </VarPhaseID>
      <Solvent>
        <RegNum><nOrgNum>2</nOrgNum></RegNum>
        <RegNum><nOrgNum>3</nOrgNum></RegNum>
      </Solvent>
    </Variable>
    <NumValues>
      <VariableValue><nVarNumber>1</nVarNumber><nVarValue>288.2</nVarValue><nVarDigits>4</nVarDigits></VariableValue>
      <VariableValue><nVarNumber>2</nVarNumber><nVarValue>0.5</nVarValue><nVarDigits>1</nVarDigits></VariableValue>
      <PropertyValue><nPropNumber>1</nPropNumber><nPropValue>0.171</nPropValue><nPropDigits>3</nPropDigits></PropertyValue>
    </NumValues>
    <NumValues>
      <VariableValue><nVarNumber>1</nVarNumber><nVarValue>298.2</nVarValue><nVarDigits>4</nVarDigits></VariableValue>
      <VariableValue><nVarNumber>2</nVarNumber><nVarValue>0.5</nVarValue><nVarDigits>1</nVarDigits></VariableValue>
      <PropertyValue><nPropNumber>1</nPropNumber><nPropValue>0.226</nPropValue><nPropDigits>3</nPropDigits></PropertyValue>
    </NumValues>
    <NumValues>
      <VariableValue><nVarNumber>1</nVarNumber><nVarValue>308.2</nVarValue><nVarDigits>4</nVarDigits></VariableValue>
      <VariableValue><nVarNumber>2</nVarNumber><nVarValue>0.5</nVarValue><nVarDigits>1</nVarDigits></VariableValue>
      <PropertyValue><nPropNumber>1</nPropNumber><nPropValue>0.297</nPropValue><nPropDigits>3</nPropDigits></PropertyValue>
    </NumValues>
  </PureOrMixtureData>
  <PureOrMixtureData>
    <Component>
      <RegNum><nOrgNum>1</nOrgNum></RegNum>
    </Component>
    <Component>
      <RegNum><nOrgNum>2</nOrgNum></RegNum>
    </Component>
    <Component>
      <RegNum><nOrgNum>3</nOrgNum></RegNum>
    </Component>
    <Property>
      <nPropNumber>1</nPropNumber>
      <Property-MethodID>
        <PropertyGroup>
          <VaporPBoilingTAzeotropTandP>
            <ePropName>Boiling temperature at pressure P, K</ePropName>
            <sMethodName>Invented</sMethodName>
          </VaporPBoilingTAzeotropTandP>
        </PropertyGroup>
      </Property-MethodID>
      <PropPhaseID>
        <ePropPhase>Liquid</ePropPhase>
      </PropPhaseID>
      <ePresentation>Direct value, X</ePresentation>
    </Property>
    <PhaseID><ePhase>Liquid</ePhase></PhaseID>
    <PhaseID><ePhase>Gas</ePhase></PhaseID>
    <Constraint>
      <ConstraintID>
        <ConstraintType>
          <ePressure>Pressure, kPa</ePressure>
        </ConstraintType>
      </ConstraintID>
      <nConstraintValue>100</nConstraintValue>
      <nConstrDigits>3</nConstrDigits>
    </Constraint>
    <Variable>
      <nVarNumber>1</nVarNumber>
      <VariableID>
        <VariableType>
          <eComponentComposition>Mole fraction</eComponentComposition>
        </VariableType>
        <RegNum><nOrgNum>1</nOrgNum></RegNum>
      </VariableID>
      <VarPhaseID>
        <eVarPhase>Liquid</eVarPhase>
      </VarPhaseID>
    </Variable>
    <Variable>
      <nVarNumber>2</nVarNumber>
      <VariableID>
        <VariableType>
          <eComponentComposition>Mole fraction</eComponentComposition>
        </VariableType>
        <RegNum><nOrgNum>2</nOrgNum></RegNum>
      </VariableID>
      <VarPhaseID>
        <eVarPhase>Liquid</eVarPhase>
      </VarPhaseID>
    </Variable>
    <NumValues>
      <VariableValue><nVarNumber>1</nVarNumber><nVarValue>0.215</nVarValue><nVarDigits>3</nVarDigits></VariableValue>
      <VariableValue><nVarNumber>2</nVarNumber><nVarValue>0.512</nVarValue><nVarDigits>3</nVarDigits></VariableValue>
      <PropertyValue><nPropNumber>1</nPropNumber><nPropValue>349.6</nPropValue><nPropDigits>4</nPropDigits></PropertyValue>
    </NumValues>
    <NumValues>
      <VariableValue><nVarNumber>1</nVarNumber><nVarValue>0.604</nVarValue><nVarDigits>3</nVarDigits></VariableValue>
      <VariableValue><nVarNumber>2</nVarNumber><nVarValue>0.251</nVarValue><nVarDigits>3</nVarDigits></VariableValue>
      <PropertyValue><nPropNumber>1</nPropNumber><nPropValue>346.1</nPropValue><nPropDigits>4</nPropDigits></PropertyValue>
    </NumValues>
  </PureOrMixtureData>
  <PureOrMixtureData>
    <Component>
      <RegNum><nOrgNum>1</nOrgNum></RegNum>
    </Component>
    <Component>
      <RegNum><nOrgNum>2</nOrgNum></RegNum>
    </Component>
    <Component>
      <RegNum><nOrgNum>3</nOrgNum></RegNum>
    </Component>
    <Property>
      <nPropNumber>1</nPropNumber>
      <Property-MethodID>
        <PropertyGroup>
          <CompositionAtPhaseEquilibrium>
            <ePropName>Mole fraction</ePropName>
            <sMethodName>Invented</sMethodName>
          </CompositionAtPhaseEquilibrium>
        </PropertyGroup>
        <RegNum><nOrgNum>1</nOrgNum></RegNum>
      </Property-MethodID>
      <PropPhaseID>
        <ePropPhase>Gas</ePropPhase>
      </PropPhaseID>
      <ePresentation>Direct value, X</ePresentation>
    </Property>
    <Property>
      <nPropNumber>2</nPropNumber>
      <Property-MethodID>
        <PropertyGroup>
          <CompositionAtPhaseEquilibrium>
            <ePropName>Mole fraction</ePropName>
            <sMethodName>Invented</sMethodName>
          </CompositionAtPhaseEquilibrium>
        </PropertyGroup>
        <RegNum><nOrgNum>2</nOrgNum></RegNum>
      </Property-MethodID>
      <PropPhaseID>
        <ePropPhase>Gas</ePropPhase>
      </PropPhaseID>
      <ePresentation>Direct value, X</ePresentation>
    </Property>
    <PhaseID><ePhase>Liquid</ePhase></PhaseID>
    <PhaseID><ePhase>Gas</ePhase></PhaseID>
    <Constraint>
      <ConstraintID>
        <ConstraintType>
          <ePressure>Pressure, kPa</ePressure>
        </ConstraintType>
      </ConstraintID>
      <nConstraintValue>100</nConstraintValue>
      <nConstrDigits>3</nConstrDigits>
    </Constraint>
    <Variable>
      <nVarNumber>1</nVarNumber>
      <VariableID>
        <VariableType>
          <eComponentComposition>Mole fraction</eComponentComposition>
        </VariableType>
        <RegNum><nOrgNum>1</nOrgNum></RegNum>
      </VariableID>
      <VarPhaseID>
        <eVarPhase>Liquid</eVarPhase>
      </VarPhaseID>
    </Variable>
    <Variable>
      <nVarNumber>2</nVarNumber>
      <VariableID>
        <VariableType>
          <eComponentComposition>Mole fraction</eComponentComposition>
        </VariableType>
        <RegNum><nOrgNum>2</nOrgNum></RegNum>
      </VariableID>
      <VarPhaseID>
        <eVarPhase>Liquid</eVarPhase>
      </VarPhaseID>
    </Variable>
    <NumValues>
      <VariableValue><nVarNumber>1</nVarNumber><nVarValue>0.215</nVarValue><nVarDigits>3</nVarDigits></VariableValue>
      <VariableValue><nVarNumber>2</nVarNumber><nVarValue>0.512</nVarValue><nVarDigits>3</nVarDigits></VariableValue>
      <PropertyValue><nPropNumber>1</nPropNumber><nPropValue>0.562</nPropValue><nPropDigits>3</nPropDigits></PropertyValue>
      <PropertyValue><nPropNumber>2</nPropNumber><nPropValue>0.181</nPropValue><nPropDigits>3</nPropDigits></PropertyValue>
    </NumValues>
    <NumValues>
      <VariableValue><nVarNumber>1</nVarNumber><nVarValue>0.604</nVarValue><nVarDigits>3</nVarDigits></VariableValue>
      <VariableValue><nVarNumber>2</nVarNumber><nVarValue>0.251</nVarValue><nVarDigits>3</nVarDigits></VariableValue>
      <PropertyValue><nPropNumber>1</nPropNumber><nPropValue>0.667</nPropValue><nPropDigits>3</nPropDigits></PropertyValue>
      <PropertyValue><nPropNumber>2</nPropNumber><nPropValue>0.112</nPropValue><nPropDigits>3</nPropDigits></PropertyValue>
    </NumValues>
  </PureOrMixtureData>
</DataReport>
