* Abbreviations. FPz(n) stands for FORM's extra symbol n, so that equal expressions get one name.
* A definition is an atom (see FPatoms) or a polynomial in earlier abbreviations.

#procedure FPNameArguments
* FPf(x) -> FPz(n), unless x is as short as a name.
id FPf(FPx?number_) = FPx;
id FPf(FPz(FPn?)) = FPz(FPn);
id FPf(-FPz(FPn?)) = -FPz(FPn);
ArgToExtraSymbol tonumber FPf;
id FPf(FPn?) = FPz(FPn);
#endprocedure

#procedure FPNameAtoms
* Each atom -> FPz(n).
if (`FPhasAtom');
  id FPinv(FPx?number_) = 1/FPx;
  id FPconst(FPx?number_) = FPx;
  id FPf2?{`FPatoms'}(?a) = FPf(FPf2(?a));
  ArgToExtraSymbol tonumber FPf;
  id FPf(FPn?) = FPz(FPn);
endif;
#endprocedure

#procedure FPAbbreviate
* Adds up the terms of FPwork that differ only in their constants, and names each sum.
#call FPNameAtoms
AntiBracket FPz, i_;
#call FPSort
Collect FPf, FPf;
#call FPNameArguments
#endprocedure

#procedure FPName(x)
* Replaces the constant $x by its name.
#inside $`x'
  #call FPNameAtoms
#endinside
#$`x' = FPf($`x');
#inside $`x'
  #call FPNameArguments
#endinside
#endprocedure

#procedure FPConstant(x,?value)
* $x is the name of a constant that holds strings, once they are tidy. FORM takes longer to read
* FPTidy than to run it, so the names are remembered until FPForget.
#$FPquestion = FPf(FPonce(`?value'));
#inside $FPquestion
  ArgToExtraSymbol tonumber FPf;
  id FPf(FPn?) = FPn;
#endinside
#define known "FPconstant`FPmemories'x`$FPquestion'"
#ifndef `$`known''
  #$`known' = `?value';
  #inside $`known'
    #call FPTidy
  #endinside
  #call FPName(`known')
#endif
#$`x' = $`known';
#endprocedure

#procedure FPInverse(x,?value)
* $x is the name of 1/value.
#$`x' = `?value';
#call FPName(`x')
#if termsin($`x') == 0
  #terminate 1
#endif
#$`x' = FPinv($`x');
#call FPName(`x')
#endprocedure

#procedure FPPolynomial(x,?value)
* $x is the value, which holds no strings or products, with a name for each coefficient. This uses
* FPwork.
Local FPwork = `?value';
#call FPAbbreviate
#call FPSort
#$`x' = FPwork;
#endprocedure
