namespace StreamRetrieval.Physics.Optics;

/// <summary>Cross-sections over projected area, of one particle or of a whole size distribution, and the asymmetry parameter g.</summary>
internal readonly record struct Efficiencies(double Extinction, double Absorption, double Asymmetry)
{
    public double Scattering => Extinction - Absorption;

    /// <summary>The single-scattering albedo ω.</summary>
    public double Albedo => Scattering / Extinction;

    /// <summary>Qext (1 - ωg): absorption, corrected for scattering (Mitchell and d'Entremont 2011).</summary>
    public double Effective => Extinction - Scattering * Asymmetry;

    /// <summary>Averages over the sizes N(D) ∝ D^ν exp(-ΛD), whose effective diameter is (ν + 3) / Λ.</summary>
    public static Efficiencies OverGamma(double effectiveDiameterUm, double nu, Func<double, Efficiencies> ofDiameterUm)
    {
        const int Steps = 400;
        var largestUm = effectiveDiameterUm * (1 + 8 / Math.Sqrt(nu + 3));
        return Mix(Enumerable.Range(0, Steps)
            .Select(step => (step + 0.5) * largestUm / Steps)
            .Select(um => (Math.Pow(um, nu + 2) * Math.Exp(-(nu + 3) * um / effectiveDiameterUm), ofDiameterUm(um))));
    }

    /// <summary>A mixture, weighted by projected area. The asymmetry is weighted by scattering.</summary>
    public static Efficiencies Mix(IEnumerable<(double Area, Efficiencies Of)> parts)
    {
        double area = 0, extinction = 0, absorption = 0, forward = 0;
        foreach (var (weight, part) in parts)
        {
            area += weight;
            extinction += weight * part.Extinction;
            absorption += weight * part.Absorption;
            forward += weight * part.Scattering * part.Asymmetry;
        }

        return new(extinction / area, absorption / area, forward / (extinction - absorption));
    }
}
