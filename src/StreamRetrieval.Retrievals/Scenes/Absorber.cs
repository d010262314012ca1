namespace StreamRetrieval.Retrievals.Scenes;

/// <summary>One mode of a mixed cloud, by its effective absorption per unit mass in the two split-window bands, in m²/g.</summary>
internal sealed record Absorber(double Window, double Split, double DiameterUm, double Density)
{
    /// <summary>Mitchell and d'Entremont (2011), Eq. 6.</summary>
    public double Beta => Split / Window;

    /// <summary>The share of the mass that another mode must have, for the mixture to show a beta. The paper adds it step by step; this is the closed form.</summary>
    public double ShareOf(Absorber other, double beta)
    {
        var (excess, room) = (beta * Window - Split, other.Split - beta * other.Window);
        return excess <= 0 ? 0 : room <= 0 ? 1 : excess / (excess + room);
    }

    public double BetaWith(Absorber other, double share) => double.Lerp(Split, other.Split, share) / double.Lerp(Window, other.Window, share);

    /// <summary>Eq. 11.</summary>
    public double DiameterUmWith(Absorber other, double share) =>
        1 / (double.Lerp(Density, other.Density, share) * double.Lerp(1 / (Density * DiameterUm), 1 / (other.Density * other.DiameterUm), share));
}
