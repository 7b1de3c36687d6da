"""The first-order autoregressive process: the simplest correlated series."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.signal import lfilter

from bmlib.checks import Floats, Seed, as_count, as_lags, as_positive, as_real


@dataclass(frozen=True)
class AR1:
    """The process Xᵢ = mean + φ·(Xᵢ₋₁ − mean) + εᵢ, with independent normal εᵢ.

    Parameters
    ----------
    phi
        The lag-1 autocorrelation φ, strictly between −1 and 1.
    mean
        The steady-state mean.
    noise_std
        The standard deviation of εᵢ.

    References
    ----------
    Chapter 4 of the book.

    Examples
    --------
    >>> import bmlib
    >>> process = bmlib.AR1(0.5)
    >>> round(process.variance, 3), process.variance_parameter
    (1.333, 4.0)
    """

    phi: float
    mean: float = 0.0
    noise_std: float = 1.0

    def __post_init__(self) -> None:
        # Stored as plain floats: a float32 or a small NumPy integer would spoil the sums.
        for name, check in ("phi", as_real), ("mean", as_real), ("noise_std", as_positive):
            object.__setattr__(self, name, check(getattr(self, name), name))
        if abs(self.phi) >= 1:
            raise ValueError(
                f"phi must be strictly between -1 and 1, not {self.phi:.15g}; "
                "otherwise the process has no steady state."
            )

    @property
    def variance(self) -> float:
        """The steady-state variance γ₀ of one observation."""
        return self.noise_std**2 / (1 - self.phi**2)

    @property
    def variance_parameter(self) -> float:
        """σ², the limit of n·Var(X̄)."""
        return self.noise_std**2 / (1 - self.phi) ** 2

    def autocorrelation(self, lags: ArrayLike) -> Floats:
        """The exact autocorrelations, ρⱼ = φʲ.

        Parameters
        ----------
        lags
            The whole numbers j.

        Returns
        -------
        ndarray
            ρⱼ at each of the `lags`.

        Examples
        --------
        >>> import bmlib
        >>> bmlib.AR1(0.5).autocorrelation([0, 1, 2]).tolist()
        [1.0, 0.5, 0.25]
        """
        return np.power(self.phi, as_lags(lags))

    def sample(
        self,
        n: int,
        *,
        replications: int | None = None,
        start: float | str = "stationary",
        rng: Seed = None,
    ) -> Floats:
        """Simulate X₁, …, Xₙ.

        Parameters
        ----------
        n
            The length of a run.
        replications
            How many independent runs. Left out, the result is a single run.
        start
            The value of X₀, or "stationary" to draw it from the steady state.
        rng
            A seed or a `numpy.random.Generator`. The same seed gives the same result.

        Returns
        -------
        ndarray
            The n values; with `replications`, one run in each row.

        Examples
        --------
        >>> import bmlib
        >>> bmlib.AR1(0.5).sample(100, replications=3, rng=1).shape
        (3, 100)
        """
        rows = () if replications is None else (as_count(replications, "replications"),)
        rng = np.random.default_rng(rng)
        shocks = rng.normal(0, self.noise_std, (*rows, as_count(n, "n")))
        if not isinstance(start, str):
            shocks[..., 0] += self.phi * (as_real(start, "start") - self.mean)
        elif start == "stationary":
            shocks[..., 0] /= np.sqrt(1 - self.phi**2)  # gives X₁ the variance γ₀
        else:
            raise ValueError(f"start must be 'stationary' or a number, not {start!r}.")
        return self.mean + np.asarray(lfilter([1.0], [1.0, -self.phi], shocks))
