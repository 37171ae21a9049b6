using System;

namespace PcgEdge.Core;

/// <summary>
/// Names lobes by timing: a beam search in which each chain carries its own systole and diastole. A new lobe continues a
/// chain as the other sound, or starts a chain afresh from the best one; chains that it does not join take it for noise.
/// Call <see cref="Begin"/>, then <see cref="Scan"/>, <see cref="Grow"/> and <see cref="Admit"/> each until it returns true.
/// </summary>
/// <remarks>
/// A timing error e costs cap × e² / (e² + spread), which levels off so that one early or late beat cannot break a chain.
/// Errors are below 2^11 and caps below 2^8, so the product fits.
/// </remarks>
internal sealed class ChainSearch
{
    internal const int Width = 8;

    /// <summary>The lobes that <see cref="Chain.Names"/> has room for.</summary>
    internal const int Memory = 16;

    private const int Children = 4;
    private const int ShortestGapMs = 85;
    private const int LongestSystoleMs = 620;
    private const int LongestDiastoleMs = 1900;
    private const int FreshStrain = 48;

    // After a silence this long the search starts again, so no gap can grow until it overflows.
    private const int ForgetMs = 4000;

    /// <summary>The chains, best first; the first <see cref="Count"/> are alive.</summary>
    internal readonly Chain[] Beam = new Chain[Width];

    internal int Count;

    /// <summary>The number that the next lobe will get. It is only subtracted from and masked, so it may wrap.</summary>
    internal int NextLobe;

    private readonly Lobe _lobe;
    private readonly Chain[] _children = new Chain[Children];

    // The best chain's past without its rhythm: the parent of a fresh start.
    private readonly Chain _fresh = new Chain();
    private readonly Shortlist _asS1, _asS2;
    private int _cursor, _place, _born;

    internal ChainSearch(Lobe lobe)
    {
        _ = Costs.FreshStart; // .NET sets statics on first use, which must not fall in a tick.
        _lobe = lobe;
        _asS1 = new Shortlist(_fresh);
        _asS2 = new Shortlist(_fresh);
        for (int i = 0; i < Width; i++)
        {
            Beam[i] = new Chain();
        }

        for (int i = 0; i < Children; i++)
        {
            _children[i] = new Chain();
        }
    }

    internal void Reset() => Count = NextLobe = 0;

    internal void Begin()
    {
        Chain best = Beam[0], fresh = _fresh;
        int score = -Costs.FreshStart, gap = _lobe.CentreMs - best.CentreMs;
        if (Count == 0 || gap > ForgetMs || gap < -ForgetMs)
        {
            Count = 0;
            fresh.Score = fresh.Names = fresh.Clarity = 0;
            fresh.Lobe = NextLobe;
            fresh.CentreMs = _lobe.CentreMs;
            fresh.Strain = FreshStrain;
        }
        else
        {
            fresh.Score = best.Score;
            fresh.Names = best.Names;
            fresh.Lobe = best.Lobe;
            fresh.CentreMs = best.CentreMs;
            fresh.Clarity = best.Clarity;
            fresh.Strain = best.Strain;
            if (gap < ShortestGapMs)
            {
                score *= 2;
            }
        }

        Shortlist asS1 = _asS1, asS2 = _asS2;
        asS1.First = asS2.First = fresh;
        asS1.FirstScore = asS2.FirstScore = score;
        asS1.SecondScore = asS2.SecondScore = Shortlist.Empty;
        _cursor = _place = _born = 0;
    }

    /// <summary>Tries the lobe as the next sound of two more chains. The beam must not be empty.</summary>
    internal bool Scan()
    {
        int cursor = _cursor;
        do
        {
            Chain chain = Beam[cursor++];
            int gap = _lobe.CentreMs - chain.CentreMs;
            bool isSystole = (chain.Names & 1) != 0;
            if (gap >= ShortestGapMs && gap <= (isSystole ? LongestSystoleMs : LongestDiastoleMs))
            {
                int error = gap - chain.DueMs;
                error *= error;
                int score = chain.Score - _fresh.Score - ((isSystole ? Costs.SystoleCap : Costs.DiastoleCap) * error / (error + chain.Spread));
                Shortlist list = isSystole ? _asS2 : _asS1;
                if (score > list.SecondScore)
                {
                    list.Add(chain, score);
                }
            }
        }
        while ((cursor & 1) != 0 && cursor < Count);

        _cursor = cursor;
        return cursor == Count;
    }

    /// <summary>Makes the child of one more shortlisted chain.</summary>
    internal bool Grow()
    {
        int place = _place++;
        Shortlist list = place < 2 ? _asS1 : _asS2;
        if ((place & 1) == 0)
        {
            Continue(list.First, list.FirstScore, place);
        }
        else if (list.SecondScore != Shortlist.Empty)
        {
            Continue(list.Second, list.SecondScore, place);
        }

        return place == Children - 1;
    }

    /// <summary>Puts one more child in the beam, unless all there are better, and sets when its next sound is due.</summary>
    internal bool Admit()
    {
        int born = --_born;
        Chain[] beam = Beam;
        Chain child = _children[born];
        int score = child.Score, count = Count;
        if (count < Width || score - beam[Width - 1].Score > 0)
        {
            int last = count < Width ? Count++ : Width - 1;
            int at = last > 3 && beam[3].Score - score >= 0 ? 4 : 0;
            while (at < last && beam[at].Score - score >= 0)
            {
                at++;
            }

            _children[born] = beam[last];
            Array.Copy(beam, at, beam, at + 1, last - at);
            beam[at] = child;
            Expect(child);
        }

        if (born > 0)
        {
            return false;
        }

        NextLobe++;
        return true;
    }

    private static void Expect(Chain chain)
    {
        int due = chain.SystoleMs, slack;
        if ((chain.Names & 1) != 0)
        {
            slack = due == 0 ? Costs.FirstSystoleSlackMs : Costs.SystoleSlackMs + (due * Costs.SystoleSlackQ8 >> 8);
            due = due == 0 ? Costs.FirstSystoleMs : due;
        }
        else if (chain.DiastoleMs == 0)
        {
            // Diastole shrinks much faster than systole as the rate rises.
            due = due == 0 ? Costs.FirstSystoleMs : due;
            due = due * due / Costs.EvenSystoleMs;
            slack = due * Costs.FirstDiastoleSlackQ8 >> 8;
        }
        else
        {
            due = chain.DiastoleMs;
            slack = Costs.DiastoleSlackMs + (due * Costs.DiastoleSlackQ8 >> 8);
        }

        chain.DueMs = due;
        chain.Spread = slack * slack;
    }

    private void Continue(Chain parent, int score, int place)
    {
        Chain child = _children[_born++];
        int gap = (child.CentreMs = _lobe.CentreMs) - parent.CentreMs;
        int systole = parent.SystoleMs, diastole = parent.DiastoleMs, gain;
        int age = (child.Lobe = NextLobe) - parent.Lobe;
        int names = age < Memory ? parent.Names << (age + age) : 0;
        if (place < 2)
        {
            gain = _lobe.S1Gain;
            child.Names = names + (int)HeartEventKind.S1;
            if (parent != _fresh)
            {
                diastole = diastole == 0 ? gap : diastole + ((gap - diastole) * Costs.DiastoleFollowQ6 >> 6);
            }
        }
        else
        {
            gain = _lobe.S2Gain;
            child.Names = names + (int)HeartEventKind.S2;
            if (parent != _fresh)
            {
                systole = systole == 0 ? gap : systole + ((gap - systole) * Costs.SystoleFollowQ6 >> 6);
            }
        }

        if (systole == 0 || diastole == 0)
        {
            score -= Costs.NoRhythm;
        }
        else
        {
            int error = systole - (Costs.UsualSystoleTopMs * (systole + diastole) / (systole + diastole + Costs.UsualSystoleHalfMs));
            error *= error;
            score -= Costs.UnusualCap * error / (error + Costs.UnusualSpread);
        }

        score += _fresh.Score;
        child.SystoleMs = systole;
        child.DiastoleMs = diastole;
        child.Strain = ((3 * parent.Strain) + parent.Score - score) >> 2;
        child.Clarity = ((3 * parent.Clarity) + gain) >> 2;

        // Time that passes is rewarded, so that a chain which has stopped hearing beats sinks in the beam.
        child.Score = score + gain + Costs.SoundBonus + (gap * Costs.RewardPerSecond >> 10);
    }
}
