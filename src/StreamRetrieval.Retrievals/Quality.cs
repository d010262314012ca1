using System.ComponentModel;

namespace StreamRetrieval.Retrievals;

/// <summary>The bits of a product's <c>quality</c> column. Stored products hold these numbers, so a bit never changes its meaning.</summary>
[Flags]
internal enum Quality : uint
{
    None = 0,

    [Description("No cloud was found, so the cloud's properties are null.")]
    NoCloud = 1 << 0,

    [Description("The measurement that the retrieval needs is missing or impossible, so nothing was retrieved.")]
    NoData = 1 << 1,

    [Description("A band that the rest of the scan has is missing here. The others were used.")]
    MissingBand = 1 << 2,

    [Description("The instrument flagged a band as only conditionally usable. It was used.")]
    SuspectInput = 1 << 3,

    [Description("No profile was given. The atmosphere is a climatology, and the error bars are wider.")]
    Climatology = 1 << 4,

    [Description("An image showed no clear surface nearby, so its clear sky is the model's alone.")]
    UncorrectedClearSky = 1 << 5,

    [Description("The cloud is too thick to see through: optical depth and water path are lower bounds.")]
    Opaque = 1 << 6,

    [Description("Thin ice lies over a water cloud. The values are those of the ice.")]
    Multilayer = 1 << 7,

    [Description("No hypothesis explains the radiances within their errors. Trust neither the values nor their error bars.")]
    PoorFit = 1 << 8,

    [Description("The sea may mirror the sun here, so sunlit bands counted for less.")]
    SunGlint = 1 << 9,

    [Description("The sun is 80 to 95 degrees from the zenith, so sunlit bands counted for less.")]
    Twilight = 1 << 10,

    [Description("A hot spot outshines the ground near 3.9 µm. Those bands were left out.")]
    Fire = 1 << 11,

    [Description("The view is over 70 degrees from the zenith. Beyond 80 degrees nothing is retrieved.")]
    SlantView = 1 << 12,

    [Description("The radiances say nothing of particle size, so it is null. The water path assumes a typical size.")]
    SizeUnknown = 1 << 13,

    [Description("One phase explains the cloud, so the other phase's size is null, and in an image its water path too.")]
    SinglePhase = 1 << 14,

    [Description("The cloud is too thin or too thick for a ratio of emissivities, or the 12 µm band is missing, so beta is null.")]
    NoBeta = 1 << 15,

    [Description("The spectrometer's hatch was not open, so nothing was retrieved.")]
    HatchClosed = 1 << 16,

    [Description("No ceilometer saw this cloud's base, so its height and temperature come from the spectrum, with wider error bars.")]
    NoCloudBase = 1 << 17,

    [Description("The sounding contradicts the air temperature that the spectrum shows, so the climatology was used.")]
    ProfileMismatch = 1 << 18,

    [Description("The sensor lacks the 13.3 and 14.2 µm pair, so the scene's bins are by the best estimate's temperature.")]
    BestEstimateTemperature = 1 << 19,

    [Description("Fewer than three bins below -40 °C have 30 pixels, so there is no all-ice baseline, and no liquid fraction.")]
    NoBaseline = 1 << 20,

    [Description("The bin has fewer than 30 pixels, so it gets no liquid fraction.")]
    FewPixels = 1 << 21,

    [Description("The liquid fraction is over a half. Beta hardly changes there, so the cloud may as well be all liquid.")]
    MostlyLiquid = 1 << 22,

    [Description("A sounder's view is of land. Only the channels that do not see the surface may detect ice.")]
    Land = 1 << 23,

    [Description("The same, for a view of both land and sea.")]
    Coast = 1 << 24,

    [Description("The same, for a sea that is frozen or may be.")]
    SeaIce = 1 << 25,

    [Description("The same, for air that may hold under 15 kg/m² of vapour.")]
    DryAir = 1 << 26,

    [Description("Every channel that came sees such a surface, so nothing was retrieved.")]
    SurfaceSeen = 1 << 27,

    [Description("A sounder sees no ice. There may be thin cirrus, or much ice in crystals that are too small to scatter.")]
    NoDetectableIce = 1 << 28,

    [Description("It is likely to rain or snow. The model has neither, so trust the values less than their bars say.")]
    Rain = 1 << 29,

    [Description("The cloud top or the liquid water path was not given. The class is inferred, and the bars are wider.")]
    ClassInferred = 1 << 30,

    [Description("The scene's producer stopped before its end, so its summary is of the part that came.")]
    Incomplete = 1u << 31,
}
