namespace PcgEdge.Core;

/// <summary>
/// Holds lobes back for as long as the delay allows, then gives each the name that the best chain has for it, with its
/// boundaries and a confidence. Call <see cref="Decide"/>, and <see cref="Describe"/> if that finds a sound.
/// </summary>
internal sealed class SoundReporter
{
    /// <summary>The age at which a lobe's start is decided. The rest of the delay is for work under way and for waiting on a spare tick.</summary>
    internal const int LagMs = 1030;

    /// <summary>Sounds less likely than this are not reported.</summary>
    internal const int FaintestPercent = 25;

    private const int Mask = ChainSearch.Memory - 1;
    private const int Rivals = 5;
    private const int WidestMargin = 128;
    private const int NarrowestMs = 40, WidestMs = 170;
    private const int ShortestPauseMs = 16;

    // The logistic function as a percentage, from log odds of -4 in steps of a quarter.
    private readonly sbyte[] _logisticPercent =
    {
        2, 2, 3, 4, 5, 6, 8, 10, 12, 15, 18, 22, 27, 32, 38, 44, 50, 56,
        62, 68, 73, 78, 82, 85, 88, 90, 92, 94, 95, 96, 97, 98, 98, 99, 99, 99,
    };

    /// <summary>The sound last described, until someone takes it and sets this to none.</summary>
    internal HeartEventKind Kind;

    internal int StartMs, EndMs, ConfidencePercent;

    /// <summary>Evidence for the sound last decided: its lobe's gain, and by how much the best chain leads any that disagrees.</summary>
    internal int Gain, Margin;

    /// <summary>True when the sound last described came after the other sound, with none missing between.</summary>
    internal bool Follows;

    private readonly ChainSearch _search;
    private readonly int[] _startMs = new int[ChainSearch.Memory];
    private readonly short[] _widthMs = new short[ChainSearch.Memory];
    private readonly short[] _s1Gain = new short[ChainSearch.Memory], _s2Gain = new short[ChainSearch.Memory];
    private int _oldest;
    private int _name, _previousName;

    internal SoundReporter(ChainSearch search) => _search = search;

    internal bool IsEmpty => _oldest == _search.NextLobe;

    internal void Reset(int nowMs)
    {
        Kind = HeartEventKind.None;
        _oldest = _search.NextLobe;
        _previousName = 0;
        EndMs = nowMs - ShortestPauseMs;
    }

    /// <summary>Keeps a lobe that the search is about to take.</summary>
    internal void Hold(Lobe lobe)
    {
        int at = _search.NextLobe & Mask, width = lobe.WidthMs;
        width = width < NarrowestMs ? NarrowestMs : width > WidestMs ? WidestMs : width;
        _startMs[at] = lobe.CentreMs - (width >> 1);
        _widthMs[at] = (short)width;
        _s1Gain[at] = (short)lobe.S1Gain;
        _s2Gain[at] = (short)lobe.S2Gain;
    }

    internal bool IsDue(int nowMs) => _oldest != _search.NextLobe && nowMs - _startMs[_oldest & Mask] >= LagMs;

    /// <summary>Settles the oldest lobe.</summary>
    /// <returns>False when it was noise.</returns>
    internal bool Decide()
    {
        int lobe = _oldest++;
        Chain[] beam = _search.Beam;
        Chain best = beam[0];
        int age = best.Lobe - lobe;
        int name = age < 0 ? 0 : (best.Names >> (age + age)) & 3;
        if (name == 0)
        {
            return false;
        }

        _name = name;
        Margin = WidestMargin;
        int rivals = _search.Count < Rivals ? _search.Count : Rivals;
        for (int i = 1; i < rivals; i++)
        {
            Chain rival = beam[i];
            age = rival.Lobe - lobe;
            if (age < 0 || ((rival.Names >> (age + age)) & 3) != name)
            {
                int lead = best.Score - rival.Score;
                Margin = lead < WidestMargin ? lead : WidestMargin;
                break;
            }
        }

        return true;
    }

    /// <summary>Works out the sound just decided.</summary>
    /// <returns>False when it is too doubtful, or too close to the one before, to report.</returns>
    internal bool Describe()
    {
        int at = (_oldest - 1) & Mask;
        Chain best = _search.Beam[0];
        Gain = _name == (int)HeartEventKind.S1 ? _s1Gain[at] : _s2Gain[at];
        int quarters = (Costs.SureBias + (Costs.SureGain * Gain) + (Costs.SureMargin * Margin)
            + (Costs.SureClarity * best.Clarity) + (Costs.SureStrain * best.Strain)) >> 10;
        int percent = _logisticPercent[quarters < -16 ? 0 : quarters > 19 ? 35 : quarters + 16];

        // The network hears too little of the rhythm to know how much a fast heart shortens its sounds.
        int width = _widthMs[at], most = best.SystoleMs == 0 ? WidestMs : best.SystoleMs * Costs.WidestQ8 >> 8;
        int trim = width > most ? (width - most) >> 1 : 0;
        int start = _startMs[at] + trim, end = start + width - trim - trim;
        int pause = start - EndMs;
        if (pause < ShortestPauseMs && pause > -LagMs)
        {
            start = EndMs + ShortestPauseMs;
        }

        if (percent < FaintestPercent || end - start < NarrowestMs / 2)
        {
            return false;
        }

        Follows = _name + _previousName == 3 && pause < (_name == (int)HeartEventKind.S1 ? 1800 : 600);
        _previousName = _name;
        Kind = (HeartEventKind)_name;
        StartMs = start;
        EndMs = end;
        ConfidencePercent = percent;
        return true;
    }
}
