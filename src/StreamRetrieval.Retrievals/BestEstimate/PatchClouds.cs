using StreamRetrieval.Physics.Optics;
using StreamRetrieval.Physics.Scattering;
using StreamRetrieval.Retrievals.Imager;

namespace StreamRetrieval.Retrievals.BestEstimate;

/// <summary>The cloud tables of one kind of particle, at one patch's angles.</summary>
internal sealed class PatchClouds(PatchedBlock patched, Particles particles)
{
    private Patch? current;

    public Particles Particles => particles;

    public ThermalCloud[] Thermal { get; } = new ThermalCloud[patched.Channels.Length];

    /// <summary>For the bands that hold sunlight. Stale at night.</summary>
    public SolarCloud?[] Solar { get; } = Array.ConvertAll(patched.Channels, channel => channel.SolarRadiance > 0 ? new SolarCloud() : null);

    public SolarCloud Visible { get; } = new();

    public PatchClouds For(Patch patch)
    {
        if (ReferenceEquals(current, patch))
        {
            return this;
        }

        current = patch;
        for (var band = 0; band < Thermal.Length; band++)
        {
            Thermal[band] = patched.Block.Sensor.Clouds.At(patched.Channels[band], particles, patch.Air.Secant);
            Interpolate(patched.Channels[band].WavelengthUm, Solar[band]);
        }

        Interpolate((float)CloudOptics.VisibleUm, patched.Reflective is null ? null : Visible);
        return this;

        void Interpolate(float wavelengthUm, SolarCloud? into)
        {
            if (into is not null && patch.Sun is { } sun)
            {
                SolarCloudTable.Interpolate(wavelengthUm, particles, 180 * float.AcosPi(1 / patch.Air.Secant), sun.Zenith, sun.RelativeAzimuth, into);
            }
        }
    }
}
