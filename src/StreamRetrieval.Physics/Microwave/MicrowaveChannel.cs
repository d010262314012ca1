namespace StreamRetrieval.Physics.Microwave;

/// <summary>What a cross-track scanner receives at nadir. Its plane turns with the scan, so elsewhere it is a mixture.</summary>
internal enum Polarisation
{
    None,
    Vertical,
    Horizontal,
}

/// <summary>One channel of a microwave sounder.</summary>
/// <param name="OffsetGhz">Of its two sidebands from the centre; 0 if it has one band.</param>
internal sealed record MicrowaveChannel(string Band, double Ghz, double OffsetGhz, Polarisation Polarisation, float NoiseK)
{
    /// <summary>The Earth's radius over that of an orbit 830 km high, which all these sounders share to within 1%.</summary>
    private const double RadiusRatio = 0.885;

    /// <summary>The frequencies whose brightness temperatures it averages.</summary>
    public double[] Sidebands { get; } = OffsetGhz == 0 ? [Ghz] : [Ghz - OffsetGhz, Ghz + OffsetGhz];

    public bool SeesIce => Ghz > 140;

    public double Mix((double Vertical, double Horizontal) emissivity, double zenithDegrees)
    {
        var turned = Math.Pow(RadiusRatio * double.SinPi(zenithDegrees / 180), 2);
        return double.Lerp(emissivity.Vertical, emissivity.Horizontal, Polarisation switch { Polarisation.Vertical => turned, Polarisation.Horizontal => 1 - turned, _ => 0.5 });
    }
}
