using StreamRetrieval.Physics.Scattering;
using StreamRetrieval.Physics.Simd;
using StreamRetrieval.Retrievals.ClearSky;

namespace StreamRetrieval.Retrievals.BestEstimate;

/// <summary>A property of a cloud, with its derivatives by the logarithm of the optical depth and by the size node.</summary>
internal struct Optic<T>
    where T : unmanaged, ILanes<T>
{
    public T Value, ByDepth, BySize;
}

/// <summary>All that the fit of one vector of pixels reads and writes for one band, side by side in aligned memory.</summary>
internal struct BandLanes<T>
    where T : unmanaged, ILanes<T>
{
    // Set once for a patch and a hypothesis. The errors are one standard deviation that this band does not share with the others.
    public LevelCurves Levels;
    public ThermalCloud Cloud;
    public T OwnMoisture, OwnAirK, DepthError;

    // Set once for a vector of pixels. A missing measurement is zero, and so is its mask.
    public T Measured, IsPresent, Noise, CloudError;

    /// <summary>The ground and the air as expected, from which the fit departs.</summary>
    public ClearColumn<T> Expected;

    /// <summary>1 - emissivity of what is under the cloud; its fall for one unit of <see cref="Unknown.Emissivity"/>; its error beside that.</summary>
    public T Reflectivity, SharedSd, OwnSd;

    /// <summary>The same for its reflectance of sunlight, and the radiance that a white surface there would have under an overhead sun.</summary>
    public T Reflectance, ReflectanceSharedSd, ReflectanceOwnSd, SunReaching;

    // Set at each evaluation.
    public Upwelling<T> Below;
    public Optic<T> Through, Back, Sunlight;
    public T SunlightByEmissivity, SunlightVariance, Radiance, Variance;
}
