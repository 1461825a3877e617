package history

import "github.com/rhoscope/rhoscope/core/internal/numeric"

// moments sets the jet's gradient and Hessian to the posterior mean and
// covariance of a vector of statistics, and returns the mean of Σ gₜ₋₁·gₜ. Each
// statistic is a sum over the periods of its value at the period's node, which
// stats holds node by node; the last also has pair·gₜ₋₁·gₜ added. It follows smooth,
// and centres stats in place.
func (c *chain) moments(stats []float64, pair float64, jet *numeric.Jet) (products float64) {
	n := len(jet.Grad)
	jet.Reset()
	// Products are taken less those of the centres, and what they then add up to is drift.
	drift := 0.0
	for t := range c.periods() {
		lo, hi := c.starts[t], c.starts[t+1]
		c.centre(stats[lo*n:hi*n], lo, jet.Grad)
		c.carried, c.fresh = c.fresh, sized(c.carried, (hi-lo)*n)
		if t == 0 {
			clear(c.fresh)
		} else {
			drift += c.weighPair(t, pair, jet)
			products += c.centres[t-1] * c.centres[t]
			c.carry(t, pair, n)
		}
		c.weighNodes(stats[lo*n:hi*n], lo, jet)
	}
	for a := range n {
		for b := range a + 1 {
			sum := jet.Hess[a*n+b] + jet.Hess[b*n+a]
			jet.Hess[a*n+b], jet.Hess[b*n+a] = sum, sum
		}
	}
	products += drift
	jet.Grad[n-1] += pair * products
	jet.Hess[n*n-1] -= pair * drift * pair * drift
	return products
}

// centre takes one period's means off its statistics, and adds them to the total.
func (c *chain) centre(stats []float64, first int, total []float64) {
	n := len(total)
	for k := range n {
		mean := 0.0
		for at, i := k, first; at < len(stats); at, i = at+n, i+1 {
			mean += c.alpha[i] * c.beta[i] * stats[at]
		}
		for at := k; at < len(stats); at += n {
			stats[at] -= mean
		}
		total[k] += mean
	}
}

// weighPair adds half the second moments that the step into period t brings, and returns its mean product.
func (c *chain) weighPair(t int, pair float64, jet *numeric.Jet) (mean float64) {
	n, lo, nodes := len(jet.Grad), c.starts[t-1], c.starts[t]-c.starts[t-1]
	centre, row := c.centres[t-1]*c.centres[t], jet.Hess[n*n-n:]
	for i := range nodes {
		g, beta, next := c.centres[t-1]+c.offsets[lo+i], c.beta[lo+i], c.next[lo+i]
		product := g*next - centre*beta
		square := g*g*c.nextSquared[lo+i] - 2*g*centre*next + centre*centre*beta
		for k := range row {
			row[k] += pair * product * c.carried[k*nodes+i]
		}
		row[n-1] += pair * pair * square * c.alpha[lo+i] / 2
		mean += product * c.alpha[lo+i]
	}
	return mean
}

// carry moves the forward sums of the statistics on to period t. They are held statistic by statistic.
func (c *chain) carry(t int, pair float64, n int) {
	lo, mid, hi := c.starts[t-1], c.starts[t], c.starts[t+1]
	before, nodes, centre := mid-lo, hi-mid, c.centres[t-1]*c.centres[t]
	c.sums = sized(c.sums, before)
	for i := range c.sums {
		c.sums[i] = c.alpha[lo+i] * (c.centres[t-1] + c.offsets[lo+i])
	}
	for j := range nodes {
		b, weight := c.bands[mid+j], c.weights[mid+j]/c.scales[t]
		kernel, from, to := c.kernel[b.at:], b.from-lo, b.to-lo
		for k := range n {
			c.fresh[k*nodes+j] = weight * dot(kernel, c.carried[k*before+from:k*before+to])
		}
		g := c.centres[t] + c.offsets[mid+j]
		c.fresh[(n-1)*nodes+j] += pair * (g*weight*dot(kernel, c.sums[from:to]) - centre*c.alpha[mid+j])
	}
}

// weighNodes adds half the second moments that a period's own statistics bring, and adds them to the forward sums.
func (c *chain) weighNodes(stats []float64, first int, jet *numeric.Jet) {
	n := len(jet.Grad)
	nodes := len(stats) / n
	for j := range nodes {
		own, alpha, beta := stats[j*n:j*n+n], c.alpha[first+j], c.beta[first+j]
		for k, value := range own {
			sum := &c.fresh[k*nodes+j]
			weight, row := beta*(*sum+alpha*value/2), jet.Hess[k*n:][:len(own)]
			for l, other := range own {
				row[l] += weight * other
			}
			*sum += alpha * value
		}
	}
}
