* The names that the whole library shares. The public ones are at the end.

* Wildcards, and functions that live for a few statements.
Vector FPu, FPv, FPw;
Index FPmu, FPnu, FPrho, FPsigma;
Symbol FPa, FPb, FPc, FPd, FPg, FPh, FPm, FPn, FPx, FPy;
CFunction FPf, FPf2, FPpick, FPentry, FPhead, FPtail;

* FPsp(h, FPend(a), ..., FPend(b)) is a spinor string that starts with <a| for h = 1, and with [a|
* for h = -1. With FPcyc at both ends it is Trp (h = 1) or Trm (h = -1). Between the ends stand
* vectors, FPindex(mu), FPK(k - q) for a vector that holds the loop momentum, and FPouter.
CFunction FPsp, FPend, FPindex, FPK, FPouter;
Symbol FPcyc;

* The other constants: e_, u.v, v.v, 1/x, a root, and any expression in symbols.
CFunction FPeps, FPdot, FPs, FPinv, FProot, FPconst;
#define FPatoms "FPsp, FPeps, FPdot, FPs, FPinv, FProot, FPconst"
#define FPhasAtom "count(FPsp,1,FPeps,1,FPdot,1,FPs,1,FPinv,1,FProot,1,FPconst,1)"

* Abbreviation number n.
CFunction FPz;

* Two fixed lightlike vectors with <n1 n2> = [n2 n1] = 1, for the components of long numerators.
Vector FPn1, FPn2;

* Tidying. v.FPaux turns the vectors in v into scalars.
Vector FPaux, FPnone;
CFunction FPshort, FPdrop, FPvec, FPsquare;
Symbol FPhole;

* Dirac algebra. FPgamma is g_ with its arguments left as they are, and FPD is 4 - 2 ep.
Function FPgamma;
CFunction FPraw, FPe, FPextra, FPdelta, FPlong;
Symbol FPg5, FPg6, FPg7, FPD;

* The loop momentum, and its four-dimensional part.
Vector FPl, FPl4;

* A term in a topology's numerator. FPk(n) is linear in the loop momentum. For v = k - q, FPsq(v)
* is v.v in D dimensions and FPkdot(v, w) is v.w. FPN(line) cancels a propagator, and
* FPraised(line) raises its power.
CFunction FPk, FPsq, FPkdot, FPN, FPraised, FPraise, FPline, FPtopology;

* What rides along: the expression's number, and the factors that we do not know.
CFunction FPexpression, FPother;

* The string that completes a trace, and the normalisation of an external state.
CFunction FPback, FPnorm;

* Marks on terms.
Symbol FPloop, FPtree, FPnew, FPcareful, FPexact, FPrest;

* The variables of single steps.
CFunction FPcol, FProw, FPtheta, FPleg, FPleg2, FPold, FPhook, FPpole;
Symbol FPX, FPY, FPXY, FPU, FPV, FPW, FPvAsForm, FPboxTrace, FPsumOfB, FPsumOfEps;
Symbol FPdegree, FPpaired, FPxSx, FPN0, FPdiff1, FPdiff2, FPdiff3, FPdim;
Symbol FPoverSum, FPoverBrackets, FPnoValue;
Vector FPi, FPj;

* See guest.h.
Index FPdeclaring;
#call FPDeclareGently(CFunction,Spa2)
#call FPDeclareGently(CFunction,Spb2)
#call FPDeclare(CFunction,Spaa,Spab,Spba,Spbb,Trp,Trm,Den,A0,B0,C0,D0)
#call FPDeclareSymbols(ep,mu2)
