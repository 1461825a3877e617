package view

import (
	"slices"
	"strings"

	"github.com/rhoscope/rhoscope/core/report"
)

// references gives each work in full, under the words by which the methods cite it.
var references = []struct{ cited, full string }{
	{"Armitage (1955)", "Armitage, P. (1955). Tests for linear trends in proportions and frequencies. Biometrics 11(3), 375–386."},
	{"Baranovski (2012)", "Baranovski, A. L. (2012). Calibration of factor models with equity data: parade of correlations. Munich Personal RePEc Archive."},
	{"Belkin, Suchower and Forest (1998)", "Belkin, B., Suchower, S. and Forest, L. R. (1998). A one-parameter representation of credit risk and transition matrices. CreditMetrics Monitor, third quarter."},
	{"Cathcart and Ryan (2006)", "Benjamin, N., Cathcart, A. and Ryan, K. (2006). Low default portfolios: a proposal for conservative estimation of default probabilities. Financial Services Authority."},
	{"DasGupta (2001)", "Brown, L. D., Cai, T. T. and DasGupta, A. (2001). Interval estimation for a binomial proportion. Statistical Science 16(2), 101–133."},
	{"Clopper and Pearson (1934)", "Clopper, C. J. and Pearson, E. S. (1934). The use of confidence or fiducial limits illustrated in the case of the binomial. Biometrika 26(4), 404–413."},
	{"Pluto and Tasche (2011)", "Pluto, K. and Tasche, D. (2011). Estimating probabilities of default for low default portfolios. In Engelmann and Rauhmeier (eds), The Basel II Risk Parameters, 2nd edition. Springer."},
	{"Working Paper 14 (2005)", "Basel Committee on Banking Supervision (2005). Studies on the validation of internal rating systems. Working Paper 14, Bank for International Settlements."},
	{"Supervision (2005)", "Basel Committee on Banking Supervision (2005). An explanatory note on the Basel II IRB risk weight functions. Bank for International Settlements."},
	{"Botha and van Vuuren (2010)", "Botha, M. and van Vuuren, G. (2010). Implied asset correlation in retail loan portfolios. Journal of Risk Management in Financial Institutions 3(2), 156–173."},
	{"Cochran (1954)", "Cochran, W. G. (1954). Some methods for strengthening the common χ² tests. Biometrics 10(4), 417–451."},
	{"Roncalli (2004)", "Demey, P., Jouanin, J.-F., Roget, C. and Roncalli, T. (2004). Maximum likelihood estimate of default correlations. Risk 17(11), 104–108."},
	{"Efron and Tibshirani (1993)", "Efron, B. and Tibshirani, R. J. (1993). An Introduction to the Bootstrap. Chapman & Hall."},
	{"ECB (2025)", "European Central Bank (2025). ECB guide to internal models."},
	{"Frei and Wunsch (2018)", "Frei, C. and Wunsch, M. (2018). Moment estimators for autocorrelated time series and their application to default correlations. Journal of Credit Risk 14(1), 1–29."},
	{"Frey and McNeil (2003)", "Frey, R. and McNeil, A. J. (2003). Dependent defaults in models of portfolio credit risk. Journal of Risk 6(1), 59–92."},
	{"Rivest (1995)", "Genest, C., Ghoudi, K. and Rivest, L.-P. (1995). A semiparametric estimation procedure of dependence parameters in multivariate families of distributions. Biometrika 82(3), 543–552."},
	{"Glasserman and Li (2005)", "Glasserman, P. and Li, J. (2005). Importance sampling for portfolio credit risk. Management Science 51(11), 1643–1656."},
	{"Gordy (2003)", "Gordy, M. B. (2003). A risk-factor model foundation for ratings-based bank capital rules. Journal of Financial Intermediation 12(3), 199–232."},
	{"Gordy and Heitfield (2002)", "Gordy, M. B. and Heitfield, E. (2002). Estimating default correlations from short panels of credit rating performance data. Working paper, Federal Reserve Board."},
	{"Götze and Künsch (1996)", "Götze, F. and Künsch, H. R. (1996). Second-order correctness of the blockwise bootstrap for stationary observations. Annals of Statistics 24(5), 1914–1933."},
	{"Higham (2002)", "Higham, N. J. (2002). Computing the nearest correlation matrix: a problem from finance. IMA Journal of Numerical Analysis 22(3), 329–343."},
	{"McNeil and Wendin (2007)", "McNeil, A. J. and Wendin, J. P. (2007). Bayesian inference for generalized linear mixed models of portfolio credit risk. Journal of Empirical Finance 14(2), 131–149."},
	{"Meyer (2021)", "Meyer, C. (2021). Estimation of inter-sector asset correlations. Preprint, 1 December 2021."},
	{"Patterson and Thompson (1971)", "Patterson, H. D. and Thompson, R. (1971). Recovery of inter-block information when block sizes are unequal. Biometrika 58(3), 545–554."},
	{"Perraudin and Zhou (2017)", "Perraudin, W. and Zhou, S. (2017). Rating correlations and macro stress testing. Working paper, Risk Control, July 2017."},
	{"Tarashev (2010)", "Tarashev, N. (2010). Measuring portfolio credit risk correctly: why parameter uncertainty matters. Journal of Banking & Finance 34(9), 2065–2076."},
	{"Tasche (1999)", "Tasche, D. (1999). Risk contributions and performance measurement. Working paper, Technische Universität München."},
	{"Vasicek (2002)", "Vasicek, O. (2002). Loan portfolio value. Risk 15(12), 160–162."},
	{"Zanganeh (2011)", "Zanganeh, M. (2011). Asset correlation and credit quality. Master's project, Simon Fraser University."},
	{"Zou and Donner (2008)", "Zou, G. Y. and Donner, A. (2008). Construction of confidence limits about effect measures: a general approach. Statistics in Medicine 27(10), 1693–1702."},
}

// References returns in full the works that a report's methods and paragraphs cite.
func References(r *report.Report) (works []string) {
	var texts []string
	for _, m := range r.Methods {
		texts = append(texts, m.Source, m.Formula, m.Assumes, m.Use)
	}
	for _, s := range r.Sections {
		for _, b := range s.Blocks {
			texts = append(texts, b.Text)
		}
	}
	for _, work := range references {
		if slices.ContainsFunc(texts, func(text string) bool { return strings.Contains(text, work.cited) }) {
			works = append(works, work.full)
		}
	}
	slices.Sort(works)
	return works
}
