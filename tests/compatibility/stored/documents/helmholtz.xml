<?xml version="1.0" encoding="UTF-8"?>
<!-- Coefficients of E. W. Lemmon and R. Span, J. Chem. Eng. Data 51 (2006) 785-850, as CoolProp lists them. -->
<DataReport xmlns="http://www.iupac.org/namespaces/ThermoML">
  <Version><nVersionMajor>4</nVersionMajor><nVersionMinor>0</nVersionMinor></Version>
  <Citation>
    <sTitle>An equation of state for neopentane</sTitle>
  </Citation>
  <Compound>
    <RegNum><nOrgNum>1</nOrgNum></RegNum>
    <sCommonName>neopentane</sCommonName>
    <sFormulaMolec>C5H12</sFormulaMolec>
  </Compound>
  <PureOrMixtureData>
    <Component><RegNum><nOrgNum>1</nOrgNum></RegNum></Component>
    <Property>
      <nPropNumber>1</nPropNumber>
      <Property-MethodID>
        <PropertyGroup>
          <HeatCapacityAndDerivedProp>
            <ePropName>Molar Helmholtz energy, kJ/mol</ePropName>
            <sMethodName>Published correlation</sMethodName>
          </HeatCapacityAndDerivedProp>
        </PropertyGroup>
      </Property-MethodID>
      <PropPhaseID><ePropPhase>Fluid (supercritical or subcritical phases)</ePropPhase></PropPhaseID>
      <ePresentation>Difference with the reference state, X-X(REF)</ePresentation>
      <eRefStateType>Ideal gas at the same amount density, temperature, and composition</eRefStateType>
    </Property>
    <PhaseID><ePhase>Fluid (supercritical or subcritical phases)</ePhase></PhaseID>
    <Variable>
      <nVarNumber>1</nVarNumber>
      <VariableID><VariableType><eTemperature>Temperature, K</eTemperature></VariableType></VariableID>
    </Variable>
    <Variable>
      <nVarNumber>2</nVarNumber>
      <VariableID><VariableType><eMiscellaneous>Amount density, mol/m3</eMiscellaneous></VariableType></VariableID>
    </Variable>
    <Equation>
      <eEqName>ThermoML.SpanWagner12Nonpolar.EOS</eEqName>
      <urlMathSource>http://trc.nist.gov/ThermoML/Equations/ThermoML.SpanWagner12Nonpolar.EOS.xml</urlMathSource>
      <EqProperty><nPropNumber>1</nPropNumber><sEqSymbol>Anid</sEqSymbol></EqProperty>
      <EqVariable>
        <nVarNumber>1</nVarNumber>
        <sEqSymbol>T</sEqSymbol>
        <nEqVarRangeMin>256.6</nEqVarRangeMin>
        <nEqVarRangeMax>550.0</nEqVarRangeMax>
      </EqVariable>
      <EqVariable>
        <nVarNumber>2</nVarNumber>
        <sEqSymbol>Density</sEqSymbol>
      </EqVariable>
      <EqParameter><sEqParSymbol>TC</sEqParSymbol><nEqParValue>433.74</nEqParValue><nEqParDigits>5</nEqParDigits></EqParameter>
      <EqParameter><sEqParSymbol>DC</sEqParSymbol><nEqParValue>3270.0</nEqParValue><nEqParDigits>3</nEqParDigits></EqParameter>
      <EqParameter><sEqParSymbol>n</sEqParSymbol><nEqParIndex>1</nEqParIndex><nEqParValue>1.1136</nEqParValue><nEqParDigits>5</nEqParDigits></EqParameter>
      <EqParameter><sEqParSymbol>n</sEqParSymbol><nEqParIndex>2</nEqParIndex><nEqParValue>-3.1792</nEqParValue><nEqParDigits>5</nEqParDigits></EqParameter>
      <EqParameter><sEqParSymbol>n</sEqParSymbol><nEqParIndex>3</nEqParIndex><nEqParValue>1.1411</nEqParValue><nEqParDigits>5</nEqParDigits></EqParameter>
      <EqParameter><sEqParSymbol>n</sEqParSymbol><nEqParIndex>4</nEqParIndex><nEqParValue>-0.10467</nEqParValue><nEqParDigits>5</nEqParDigits></EqParameter>
      <EqParameter><sEqParSymbol>n</sEqParSymbol><nEqParIndex>5</nEqParIndex><nEqParValue>0.11754</nEqParValue><nEqParDigits>5</nEqParDigits></EqParameter>
      <EqParameter><sEqParSymbol>n</sEqParSymbol><nEqParIndex>6</nEqParIndex><nEqParValue>0.00034058</nEqParValue><nEqParDigits>5</nEqParDigits></EqParameter>
      <EqParameter><sEqParSymbol>n</sEqParSymbol><nEqParIndex>7</nEqParIndex><nEqParValue>0.29553</nEqParValue><nEqParDigits>5</nEqParDigits></EqParameter>
      <EqParameter><sEqParSymbol>n</sEqParSymbol><nEqParIndex>8</nEqParIndex><nEqParValue>-0.074765</nEqParValue><nEqParDigits>5</nEqParDigits></EqParameter>
      <EqParameter><sEqParSymbol>n</sEqParSymbol><nEqParIndex>9</nEqParIndex><nEqParValue>-0.31474</nEqParValue><nEqParDigits>5</nEqParDigits></EqParameter>
      <EqParameter><sEqParSymbol>n</sEqParSymbol><nEqParIndex>10</nEqParIndex><nEqParValue>-0.099401</nEqParValue><nEqParDigits>5</nEqParDigits></EqParameter>
      <EqParameter><sEqParSymbol>n</sEqParSymbol><nEqParIndex>11</nEqParIndex><nEqParValue>-0.039569</nEqParValue><nEqParDigits>5</nEqParDigits></EqParameter>
      <EqParameter><sEqParSymbol>n</sEqParSymbol><nEqParIndex>12</nEqParIndex><nEqParValue>0.023177</nEqParValue><nEqParDigits>5</nEqParDigits></EqParameter>
      <EqConstant><sEqConstantSymbol>R</sEqConstantSymbol><nEqConstantValue>8.314472</nEqConstantValue><nEqConstantDigits>7</nEqConstantDigits></EqConstant>
    </Equation>
  </PureOrMixtureData>
  <PureOrMixtureData>
    <Component><RegNum><nOrgNum>1</nOrgNum></RegNum></Component>
    <Property>
      <nPropNumber>1</nPropNumber>
      <Property-MethodID>
        <PropertyGroup>
          <HeatCapacityAndDerivedProp>
            <ePropName>Molar Helmholtz energy, kJ/mol</ePropName>
            <sMethodName>Published correlation</sMethodName>
          </HeatCapacityAndDerivedProp>
        </PropertyGroup>
      </Property-MethodID>
      <PropPhaseID><ePropPhase>Ideal gas</ePropPhase></PropPhaseID>
      <ePresentation>Direct value, X</ePresentation>
    </Property>
    <PhaseID><ePhase>Ideal gas</ePhase></PhaseID>
    <Variable>
      <nVarNumber>1</nVarNumber>
      <VariableID><VariableType><eTemperature>Temperature, K</eTemperature></VariableType></VariableID>
    </Variable>
    <Variable>
      <nVarNumber>2</nVarNumber>
      <VariableID><VariableType><eMiscellaneous>Amount density, mol/m3</eMiscellaneous></VariableType></VariableID>
    </Variable>
    <Equation>
      <sEqName>ThermoML.HelmholtzIG.EOS</sEqName>
      <urlMathSource>http://trc.nist.gov/ThermoML/Equations/ThermoML.HelmholtzIG.EOS.xml</urlMathSource>
      <EqProperty><nPropNumber>1</nPropNumber><sEqSymbol>A0</sEqSymbol></EqProperty>
      <EqVariable>
        <nVarNumber>1</nVarNumber>
        <sEqSymbol>T</sEqSymbol>
        <nEqVarRangeMin>256.6</nEqVarRangeMin>
        <nEqVarRangeMax>550.0</nEqVarRangeMax>
      </EqVariable>
      <EqVariable>
        <nVarNumber>2</nVarNumber>
        <sEqSymbol>Density</sEqSymbol>
      </EqVariable>
      <EqParameter><sEqParSymbol>TC</sEqParSymbol><nEqParValue>433.74</nEqParValue><nEqParDigits>5</nEqParDigits></EqParameter>
      <EqParameter><sEqParSymbol>DC</sEqParSymbol><nEqParValue>3270.0</nEqParValue><nEqParDigits>3</nEqParDigits></EqParameter>
      <EqParameter><sEqParSymbol>t</sEqParSymbol><nEqParValue>3.0</nEqParValue><nEqParDigits>1</nEqParDigits></EqParameter>
      <EqParameter><sEqParSymbol>a</sEqParSymbol><nEqParIndex>1</nEqParIndex><nEqParValue>0.8702452614</nEqParValue><nEqParDigits>10</nEqParDigits></EqParameter>
      <EqParameter><sEqParSymbol>a</sEqParSymbol><nEqParIndex>2</nEqParIndex><nEqParValue>1.6071746358</nEqParValue><nEqParDigits>11</nEqParDigits></EqParameter>
      <EqParameter><sEqParSymbol>b</sEqParSymbol><nEqParIndex>1</nEqParIndex><nEqParValue>14.422</nEqParValue><nEqParDigits>5</nEqParDigits></EqParameter>
      <EqParameter><sEqParSymbol>b</sEqParSymbol><nEqParIndex>2</nEqParIndex><nEqParValue>12.868</nEqParValue><nEqParDigits>5</nEqParDigits></EqParameter>
      <EqParameter><sEqParSymbol>b</sEqParSymbol><nEqParIndex>3</nEqParIndex><nEqParValue>17.247</nEqParValue><nEqParDigits>5</nEqParDigits></EqParameter>
      <EqParameter><sEqParSymbol>b</sEqParSymbol><nEqParIndex>4</nEqParIndex><nEqParValue>12.663</nEqParValue><nEqParDigits>5</nEqParDigits></EqParameter>
      <EqParameter><sEqParSymbol>c</sEqParSymbol><nEqParIndex>1</nEqParIndex><nEqParValue>1.636925346982063</nEqParValue><nEqParDigits>16</nEqParDigits></EqParameter>
      <EqParameter><sEqParSymbol>c</sEqParSymbol><nEqParIndex>2</nEqParIndex><nEqParValue>3.977036934569097</nEqParValue><nEqParDigits>16</nEqParDigits></EqParameter>
      <EqParameter><sEqParSymbol>c</sEqParSymbol><nEqParIndex>3</nEqParIndex><nEqParValue>7.562133997325587</nEqParValue><nEqParDigits>16</nEqParDigits></EqParameter>
      <EqParameter><sEqParSymbol>c</sEqParSymbol><nEqParIndex>4</nEqParIndex><nEqParValue>17.9531516576751</nEqParValue><nEqParDigits>15</nEqParDigits></EqParameter>
      <EqConstant><sEqConstantSymbol>R</sEqConstantSymbol><nEqConstantValue>8.314472</nEqConstantValue><nEqConstantDigits>7</nEqConstantDigits></EqConstant>
      <EqConstant><sEqConstantSymbol>nA</sEqConstantSymbol><nEqConstantValue>2.0</nEqConstantValue><nEqConstantDigits>1</nEqConstantDigits></EqConstant>
      <EqConstant><sEqConstantSymbol>nB</sEqConstantSymbol><nEqConstantValue>4.0</nEqConstantValue><nEqConstantDigits>1</nEqConstantDigits></EqConstant>
      <EqConstant><sEqConstantSymbol>n</sEqConstantSymbol><nEqConstantIndex>1</nEqConstantIndex><nEqConstantValue>0.0</nEqConstantValue><nEqConstantDigits>1</nEqConstantDigits></EqConstant>
      <EqConstant><sEqConstantSymbol>n</sEqConstantSymbol><nEqConstantIndex>2</nEqConstantIndex><nEqConstantValue>1.0</nEqConstantValue><nEqConstantDigits>1</nEqConstantDigits></EqConstant>
    </Equation>
  </PureOrMixtureData>
</DataReport>
