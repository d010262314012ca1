namespace StreamRetrieval.Physics.Atmosphere;

/// <summary>A sounding or a forecast column as it was given, surface first. A value that was not given is NaN.</summary>
/// <param name="H2oGPerKg">Mass mixing ratio, per kilogram of dry air.</param>
/// <param name="HeightM">Above sea level.</param>
internal sealed record Profile(float[] PressureHpa, float[] TemperatureK, float[] H2oGPerKg, float[] O3Ppmv, float[] HeightM)
{
    private readonly int hash = PressureHpa.Concat(TemperatureK).Concat(H2oGPerKg).Aggregate(0, HashCode.Combine);

    /// <summary>Why this cannot be an atmosphere of the Earth, or null if it can.</summary>
    public string? Fault()
    {
        var levels = PressureHpa.Length;
        if (TemperatureK.Length != levels || H2oGPerKg.Length != levels || O3Ppmv.Length != levels || HeightM.Length != levels)
        {
            return "its quantities have different numbers of levels";
        }

        return levels < 2 ? "it has fewer than two levels"
            : PressureHpa[0] is not (>= 450 and <= 1100.5f) ? $"its lowest level, {PressureHpa[0]} hPa, is not at the ground"
            : !PressureHpa.Zip(PressureHpa.Skip(1)).All(pair => pair.Second < pair.First && pair.Second > 0) ? "its pressures do not fall"
            : !TemperatureK.All(kelvin => kelvin is > 100 and < 400) ? "a temperature is outside 100 to 400 K"
            : H2oGPerKg.Any(ratio => ratio is < 0 or > 100) ? "a humidity is outside 0 to 100 g/kg"
            : O3Ppmv.Any(ratio => ratio is < 0 or > 100) ? "an ozone amount is outside 0 to 100 ppmv"
            : HeightM[0] is < -1000 or > 7000 ? $"its lowest level, {HeightM[0]} m, is not at the ground"
            : null;
    }

    /// <summary>Equal by content, so that what was computed from one message's copy serves the next message's.</summary>
    public bool Equals(Profile? other) => ReferenceEquals(this, other) || (other is not null
        && PressureHpa.AsSpan().SequenceEqual(other.PressureHpa) && TemperatureK.AsSpan().SequenceEqual(other.TemperatureK)
        && H2oGPerKg.AsSpan().SequenceEqual(other.H2oGPerKg) && O3Ppmv.AsSpan().SequenceEqual(other.O3Ppmv)
        && HeightM.AsSpan().SequenceEqual(other.HeightM));

    public override int GetHashCode() => hash;
}
