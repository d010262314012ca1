namespace StreamRetrieval.Retrievals.BestEstimate;

/// <summary>What the fit of one hypothesis says of a pixel. Each quantity is followed by its variance.</summary>
internal enum Fitted
{
    /// <summary>The logarithm of prior times evidence, up to a constant that all hypotheses share.</summary>
    LogWeight,

    /// <summary>χ² of the measurements and the prior together, per measurement.</summary>
    Cost,
    Kelvin,
    KelvinVariance,
    Height,
    HeightVariance,
    Pressure,
    PressureVariance,
    Emissivity,
    EmissivityVariance,
    LogDepth,
    LogDepthVariance,
    LogDiameter,
    LogDiameterVariance,

    /// <summary>The logarithm of optical depth times diameter, which the water path is proportional to.</summary>
    LogPath,
    LogPathVariance,

    /// <summary>NaN where it cannot be measured.</summary>
    Beta,
    BetaVariance,
    Count,
}
