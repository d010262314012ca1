namespace StreamRetrieval.Retrievals.Microwave;

/// <summary>The values of the <c>cloud_class</c> column, in the order of its dictionary.</summary>
internal enum CloudClass : byte
{
    Unknown,
    Clear,
    MidtopIce,
    MidtopMixed,
    Cirrus,
    CirrusOverLiquid,
}

/// <summary>The values of the <c>retrieval</c> column: whether water path and size were both retrieved, the water path alone, or neither.</summary>
internal enum Dimensions : byte
{
    None,
    One,
    Two,
}

/// <summary>The classes of Liu and Curry (2000, Fig. 6). The paper gives no figures for their boundaries, so these are ours.</summary>
internal static class CloudClasses
{
    /// <summary>A top colder than this, where no liquid survives, is cirrus.</summary>
    public const float CirrusK = 233;

    /// <summary>Less liquid than this is within the error of a microwave water path. More than the second is taken to rain.</summary>
    public const float LeastLiquidGm2 = 40, RainingGm2 = 500;

    public static readonly CloudClass[] WithIce = [CloudClass.MidtopIce, CloudClass.MidtopMixed, CloudClass.Cirrus, CloudClass.CirrusOverLiquid];

    public static bool IsHigh(this CloudClass kind) => kind is CloudClass.Cirrus or CloudClass.CirrusOverLiquid;

    public static bool HasLiquid(this CloudClass kind) => kind is CloudClass.MidtopMixed or CloudClass.CirrusOverLiquid;

    /// <summary>From ancillary data, and for what they lack, from the radiances. A warm cloud has no ice, and counts as clear.</summary>
    public static CloudClass Of(float topK, float liquidGm2, CloudClass inferred) => topK >= ClearSky.CloudLevels.FreezingK ? CloudClass.Clear
        : float.IsNaN(topK) && inferred <= CloudClass.Clear ? inferred
        : (float.IsNaN(topK) ? inferred.IsHigh() : topK < CirrusK, float.IsNaN(liquidGm2) ? inferred.HasLiquid() : liquidGm2 >= LeastLiquidGm2) switch
        {
            (true, true) => CloudClass.CirrusOverLiquid,
            (true, false) => CloudClass.Cirrus,
            (false, true) => CloudClass.MidtopMixed,
            _ => CloudClass.MidtopIce,
        };
}
