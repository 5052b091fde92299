namespace PiisDsl.Samples;

/// <summary>
/// Each player draws a secret card, and without a word they must lay the cards down in rising order. They count together and play when
/// the count reaches their card. As with the muddy children, it is the others' silence that tells a player what it needs to know.
/// </summary>
[Template]
[Spec("PlaysInOrder", "forall i, j: AG (i.Played && !j.Played -> i.Card <= j.Card)")]
[Spec("KnowsFromTheStart", "forall i, j: AG (i.Card == 3 -> K(i, j.Played || j.Card >= 3))", Expect = Outcome.Fails)]
[Spec("LearnsByWaiting", "forall i, j: AG (i.Card == 3 -> AF K(i, j.Played || j.Card >= 3))", Fair = true)]
[Spec("KnowsWhenToPlay", "forall i, j: AG (i.IsDue -> K(i, j.Played || i.Card <= j.Card))")]
[Spec("KnowsThatOthersKnow", "forall i, j, k: AG (i.Count == 3 -> K(i, K(j, k.Played || k.Card >= 3)))")]
[Spec("RulesOutATie", "forall i, j: AG (i.IsDue -> K(i, j.Played || i.Card < j.Card))", Expect = Outcome.Fails)]
public partial class CardPlayer
{
    const int HighestCard = 5;

    [Between(1, HighestCard)] public int? Card { get; private set; }
    [Between(0, HighestCard)] public int Count { get; private set; }
    public bool Played { get; private set; }
    public bool IsDue => !Played && Card == Count;

    bool IsEmptyHanded => Card is null;
    bool KeepsQuiet => Count < HighestCard && (Played || Card > Count);

    [Async(When = nameof(IsEmptyHanded))]
    void Draw([Between(1, HighestCard)] int card) => Card = card;

    [Async(When = nameof(IsDue))]
    void Play() => Played = true;

    [Sync(When = nameof(KeepsQuiet))]
    void CountOn() => Count++;
}
