using StreamRetrieval.Physics.Optics;
using StreamRetrieval.Physics.Scattering;
using StreamRetrieval.Retrievals.Imager;

namespace StreamRetrieval.Retrievals.BestEstimate;

/// <summary>The solar tables of one kind of particle, at one patch's angles. They are interpolated when a patch first needs them.</summary>
internal sealed class SunlitClouds(PatchedBlock patched, Particles particles)
{
    private Patch? current;

    public Particles Particles => particles;

    /// <summary>Null for the bands that hold no sunlight.</summary>
    public SolarCloud?[] Bands { get; } = Array.ConvertAll(patched.Channels, channel => channel.SolarRadiance > 0 ? new SolarCloud() : null);

    public SolarCloud Visible { get; } = new();

    /// <summary>Null at night.</summary>
    public SunlitClouds? For(Patch patch)
    {
        if (patch.Sun is not { } sun)
        {
            return null;
        }

        if (!ReferenceEquals(current, patch))
        {
            current = patch;
            foreach (var (wavelengthUm, into) in patched.Channels.Select(channel => channel.WavelengthUm).Zip(Bands).Append(((float)CloudOptics.VisibleUm, Visible)))
            {
                if (into is not null)
                {
                    SolarCloudTable.Interpolate(wavelengthUm, particles, 180 * float.AcosPi(1 / patch.Air.Secant), sun.Zenith, sun.RelativeAzimuth, into);
                }
            }
        }

        return this;
    }
}
