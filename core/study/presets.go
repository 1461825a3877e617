package study

import "math"

// Published is a figure printed in a paper.
type Published struct {
	Target
	Statistic string // mean, sd, median or bias
	Value     float64
}

// Preset is the design of a published table, with its figures.
type Preset struct {
	Name    string
	Study   Study
	Trials  int
	Figures []Published
}

// Presets lists Demey et al.'s (2004) Tables A to D and the rows T = 25 and
// T = 50 of Meyer's (2021) Table 2.
func Presets() []Preset {
	single := func(pd, mix float64) []Design {
		return []Design{{Periods: 20, Groups: []Group{{Obligors: 200, PD: pd, Rho: 0.25, MixPD: mix}}}}
	}
	// demey takes a mean, a standard deviation and a median, in percent, for each target.
	demey := func(targets []Target, percents ...float64) (figures []Published) {
		for i, v := range percents {
			figures = append(figures, Published{targets[i/3], []string{"mean", "sd", "median"}[i%3], v / 100})
		}
		return figures
	}
	targets := func(methods []string, parameters ...string) (list []Target) {
		for _, m := range methods {
			for _, p := range parameters {
				list = append(list, Target{m, p})
			}
		}
		return list
	}
	four, free := []string{"asymptotic-fixed-pd", "asymptotic", "mle-fixed-pd", "mle"}, []string{"asymptotic", "mle"}
	joint := []string{"two-factor-asymptotic", "two-factor"}
	pair := []Design{{Periods: 20, Groups: []Group{{Obligors: 200, PD: 0.02, Rho: 0.2}, {Obligors: 200, PD: 0.02, Rho: 0.1}},
		Gamma: 0.07 / math.Sqrt(0.2*0.1)}}
	return []Preset{
		{"demey-a", Study{Designs: single(0.02, 0), Methods: four}, 5000,
			demey(targets(four, "rho"), 23.7, 5.8, 23.1, 22.5, 7.2, 21.7, 25.2, 7.6, 24.7, 23.6, 8.5, 23.0)},
		{"demey-b", Study{Designs: single(0.002, 0), Methods: four}, 5000,
			demey(targets(four, "rho"), 16.6, 8.9, 15.0, 16.2, 9.8, 14.2, 26.2, 11.6, 25.9, 23.4, 12.2, 23.1)},
		{"demey-c", Study{Designs: single(0.002, 0.01), Methods: free}, 5000,
			demey(targets(free, "rho"), 16.9, 8.1, 15.5, 22.3, 10.0, 21.3)},
		{"demey-d", Study{Designs: pair, Methods: joint}, 5000, demey(targets(joint, "rho", "rho2", "rho-between"),
			19.9, 4.8, 19.5, 12.9, 3.1, 12.6, 6.5, 3.1, 6.3, 19.9, 6.4, 19.4, 10.7, 4.3, 10.3, 7.5, 3.7, 7.2)},
		meyer("meyer-25", 25,
			[7]float64{0.197, 0.241, 0.297, 0.304, 0.312, 0.313, 0.218},
			[7]float64{-0.063, -0.033, 0.003, -0.081, -0.021, -0.002, -0.058}),
		meyer("meyer-50", 50,
			[7]float64{0.138, 0.167, 0.206, 0.219, 0.232, 0.228, 0.152},
			[7]float64{-0.062, -0.034, 0.002, -0.069, -0.011, 0.004, -0.056}),
	}
}

// meyer is his grid at γ = 0.25: six cohort sizes by six PDs by six ρs.
func meyer(name string, periods int, sd, bias [7]float64) Preset {
	methods := []string{"imm", "im2", "im3", "mad", "dmm", "max", "kendall"}
	p := Preset{Name: name, Study: Study{Methods: methods, GammaOnly: true}, Trials: 216 * 50}
	for cell := range 216 {
		g := Group{Obligors: math.Ldexp(100, cell%6), PD: math.Ldexp(0.01, cell/6%6), Rho: math.Ldexp(0.01, cell/36)}
		p.Study.Designs = append(p.Study.Designs, Design{Periods: periods, Groups: []Group{g, g}, Gamma: 0.25})
	}
	for i, method := range p.Study.Methods {
		target := Target{method, "gamma"}
		p.Figures = append(p.Figures, Published{target, "bias", bias[i]}, Published{target, "sd", sd[i]})
	}
	return p
}
