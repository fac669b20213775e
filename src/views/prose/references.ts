// Where each method was published.
export const REFERENCES = {
  recursion:
    'Armitage P, McPherson CK, Rowe BC (1969). Repeated significance tests on accumulating data. Journal of the Royal Statistical Society A 132:235–244.',
  textbook:
    'Jennison C, Turnbull BW (2000). Group Sequential Methods with Applications to Clinical Trials. Chapman & Hall/CRC.',
  lanDeMets:
    'Lan KKG, DeMets DL (1983). Discrete sequential boundaries for clinical trials. Biometrika 70:659–663.',
  kimDeMets:
    'Kim K, DeMets DL (1987). Design and analysis of group sequential tests based on the type I error spending rate function. Biometrika 74:149–154.',
  hwangShihDeCani:
    'Hwang IK, Shih WJ, De Cani JS (1990). Group sequential designs using a family of type I error probability spending functions. Statistics in Medicine 9:1439–1445.',
  andersonClark:
    'Anderson KM, Clark JB (2010). Fitting spending functions. Statistics in Medicine 29:321–327.',
  xiGallo:
    'Xi D, Gallo P (2019). An additive boundary for group sequential designs with connection to conditional error. Statistics in Medicine 38:4656–4669.',
  obrienFleming:
    'O’Brien PC, Fleming TR (1979). A multiple testing procedure for clinical trials. Biometrics 35:549–556.',
  pocock:
    'Pocock SJ (1977). Group sequential methods in the design and analysis of clinical trials. Biometrika 64:191–199.',
  wangTsiatis:
    'Wang SK, Tsiatis AA (1987). Approximately optimal one-parameter boundaries for group sequential trials. Biometrics 43:193–199.',
  haybittle:
    'Haybittle JL (1971). Repeated assessment of results in clinical trials of cancer treatment. British Journal of Radiology 44:793–797.',
  pampallonaTsiatis:
    'Pampallona S, Tsiatis AA (1994). Group sequential designs for one-sided and two-sided hypothesis testing with provision for early stopping in favor of the null hypothesis. Journal of Statistical Planning and Inference 42:19–35.',
  whitehead: 'Whitehead J (1997). The Design and Analysis of Sequential Clinical Trials. Wiley.',
  stallardFacey:
    'Stallard N, Facey KM (1996). Comparison of the spending function method and the Christmas tree correction for group sequential trials. Journal of Biopharmaceutical Statistics 6:361–373.',
  farringtonManning:
    'Farrington CP, Manning G (1990). Test statistics and sample size formulae for comparative binomial trials with null hypothesis of non-zero risk difference or non-unity relative risk. Statistics in Medicine 9:1447–1454.',
  muetze:
    'Mütze T, Glimm E, Schmidli H, Friede T (2019). Group sequential designs for negative binomial outcomes. Statistical Methods in Medical Research 28:2326–2347.',
  schuirmann:
    'Schuirmann DJ (1987). A comparison of the two one-sided tests procedure and the power approach for assessing the equivalence of average bioavailability. Journal of Pharmacokinetics and Biopharmaceutics 15:657–680.',
  breslow:
    'Breslow NE (1975). Analysis of survival data under the proportional hazards model. International Statistical Review 43:45–57.',
  schoenfeld:
    'Schoenfeld D (1981). The asymptotic properties of nonparametric tests for comparing survival distributions. Biometrika 68:316–319.',
  freedman:
    'Freedman LS (1982). Tables of the number of patients required in clinical trials using the logrank test. Statistics in Medicine 1:121–129.',
  hsieh:
    'Hsieh FY (1992). Comparing sample size formulae for trials with unbalanced allocation using the logrank test. Statistics in Medicine 11:1091–1098.',
  flemingHarrington: 'Fleming TR, Harrington DP (1991). Counting Processes and Survival Analysis. Wiley.',
  magirrBurman:
    'Magirr D, Burman CF (2019). Modestly weighted logrank tests. Statistics in Medicine 38:3782–3790.',
  roystonParmar:
    'Royston P, Parmar MKB (2013). Restricted mean survival time: an alternative to the hazard ratio for the design and analysis of randomized trials with a time-to-event outcome. BMC Medical Research Methodology 13:152.',
  lachinFoulkes:
    'Lachin JM, Foulkes MA (1986). Evaluation of sample size and power for analyses of survival with allowance for nonuniform patient entry, losses to follow-up, noncompliance, and stratification. Biometrics 42:507–519.',
  barberJennison:
    'Barber S, Jennison C (2002). Optimal asymmetric one-sided group sequential tests. Biometrika 89:49–60.',
  hampsonJennison:
    'Hampson LV, Jennison C (2013). Group sequential tests for delayed responses. Journal of the Royal Statistical Society B 75:3–54.',
  dunnett:
    'Dunnett CW (1955). A multiple comparison procedure for comparing several treatments with a control. Journal of the American Statistical Association 50:1096–1121.',
  magirr:
    'Magirr D, Jaki T, Whitehead J (2012). A generalized Dunnett test for multi-arm multi-stage clinical studies with treatment selection. Biometrika 99:494–501.',
  maurerBretz:
    'Maurer W, Bretz F (2013). Multiple testing in group sequential trials using graphical approaches. Statistics in Biopharmaceutical Research 5:311–320.',
  simon:
    'Simon R (1989). Optimal two-stage designs for phase II clinical trials. Controlled Clinical Trials 10:1–10.',
  jungAdmissible:
    'Jung SH, Lee T, Kim K, George SL (2004). Admissible two-stage designs for phase II cancer clinical trials. Statistics in Medicine 23:561–569.',
} as const;

export type Reference = keyof typeof REFERENCES;

/** Each once, by author. */
export function bibliography(cited: readonly Reference[]): string[] {
  return [...new Set(cited)].map((key) => REFERENCES[key]).sort();
}
