namespace PiisDsl.Samples;

/// <summary>Tells the children that at least one of them is muddy, and then asks again and again who knows that it is.</summary>
[Environment]
public partial class Father
{
    [Visible, Between(0, MuddyChild.MostOthers)] public int Silences { get; private set; }

    [Initial]
    bool Announce(Others<MuddyChild> children)
    {
        int muddy = children.Count(child => child.IsMuddy);
        if (muddy == 0)
            return false;
        children.ForEach(child => child.MuddyOthers = child.IsMuddy ? muddy - 1 : muddy);
        return true;
    }

    [Sync]
    void KeepQuiet() => Silences++;
}

/// <summary>
/// Each child sees the mud on the others' foreheads, but not on its own. One who sees k muddy children keeps quiet k times. If they all
/// have kept quiet too, it must be muddy itself.
/// </summary>
[Template]
[Spec("SpeaksExactlyWhenItKnows", "forall i: AG (i.MuddyOthers == env.Silences <-> K(i, i.IsMuddy))", Agents = 4)]
[Spec("SomeChildFindsOut", "AF exists i: K(i, i.IsMuddy)", Agents = 4, Fair = true)]
[Spec("OneIsCommonKnowledge", "C(exists i: i.IsMuddy)", Agents = 4)]
[Spec("TwoAreCommonKnowledge", "(forall i: i.IsMuddy) -> C(exists i, j: i.IsMuddy && j.IsMuddy)", Agents = 4, Expect = Outcome.Fails)]
public partial class MuddyChild
{
    public const int MostOthers = 7;

    [Hidden] public bool IsMuddy { get; private set; }
    [Between(0, MostOthers)] public int MuddyOthers { get; set; }

    [Initial]
    void Play(bool inTheMud) => IsMuddy = inTheMud;

    [Sync]
    bool KeepQuiet(Father father) => father.Silences < MuddyOthers;
}
