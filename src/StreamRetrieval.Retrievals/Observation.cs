namespace StreamRetrieval.Retrievals;

/// <summary>What one input message holds.</summary>
internal abstract record Observation
{
    /// <summary>The place being watched. Its observations come in order, and no state reaches beyond it.</summary>
    public abstract string Key { get; }

    public abstract string Scene { get; }

    /// <summary>Made from the content's identity alone, so that a repeat has the same one.</summary>
    public abstract string Id { get; }

    public abstract bool EndsScene { get; }

    /// <summary>Pixels or spectra.</summary>
    public abstract int Count { get; }

    /// <summary>When the last of it was measured; null for a bare end mark.</summary>
    public abstract DateTime? Measured { get; }

    /// <summary>An observation that holds nothing, and ends this one's scene.</summary>
    public abstract Observation EndMark();
}
