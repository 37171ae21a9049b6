namespace PcgEdge.Core;

/// <summary>A peak of the envelope that may be a beat. Sizes are in <see cref="Octaves"/>; plain fields spare the interpreter a call.</summary>
internal sealed class QrsCandidate
{
    internal int TimeMs;

    internal int HeightQ8;

    /// <summary>The envelope's lowest point since the candidate before, not yet in octaves.</summary>
    internal int Valley;

    /// <summary>Slope over curvature, which grows with a wave's width: about 160 for a normal QRS, 280 for a wide one, 450 for a T wave.</summary>
    internal int Bluntness;

    /// <summary>Its height over the noise floor of its time.</summary>
    internal int ProminenceQ8;

    /// <summary>The evidence for it from all that came before it; negative speaks against.</summary>
    internal int MarginQ8;

    /// <summary>How much more like a QRS complex it is than another wave: taller, or sharper.</summary>
    internal int OverQ8(int heightQ8, int bluntness) => HeightQ8 - heightQ8 - ((Bluntness - bluntness) * 3 / 4);
}
