using StreamRetrieval.Physics.Atmosphere;

namespace StreamRetrieval.Retrievals.Ground;

/// <summary>A place with a spectrometer. What is not known of it is NaN.</summary>
internal sealed record Site(string Name, float Latitude, float Longitude, float AltitudeM);

/// <summary>One look at the zenith, with all else that its retrieval needs. Its scene is the hour of its site.</summary>
/// <param name="WavenumberCm1">Rising, on any grid. Empty in a bare end mark.</param>
/// <param name="Radiance">In mW/(m² sr cm⁻¹), or NaN.</param>
internal sealed record Spectrum(Site Site, DateTime Time, float[] WavenumberCm1, float[] Radiance) : Observation
{
    /// <summary>False if the hatch is anything but open.</summary>
    public bool SeesSky { get; init; } = true;

    public Profile? Profile { get; init; }

    /// <summary>
    /// A ceilometer's readings in metres above the ground, NaN where it saw no cloud. The nearest in time comes first, and another
    /// follows only if the sky changed between the two. Empty if there is no ceilometer.
    /// </summary>
    public IReadOnlyList<float> CloudBasesM { get; init; } = [];

    public override string Key => Site.Name;

    public override string Scene => SceneName.Of(Key, Time.Date.AddHours(Time.Hour));

    public override string Id => EndsScene ? $"{Scene}/end" : $"{Key}/{Time.Iso()}";

    public override bool EndsScene => WavenumberCm1.Length == 0;

    public override int Count => EndsScene ? 0 : 1;

    public override DateTime? Measured => EndsScene ? null : Time;

    public override Observation EndMark() => new Spectrum(Site, Time, [], []);
}
