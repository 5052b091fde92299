namespace PiisDsl.Language.Formulas;

internal static class Readings
{
    /// <summary>Every place where a sentence names a proposition, from left to right.</summary>
    public static IEnumerable<Reading> Of(Sentence sentence) => sentence.Body.Readings().Distinct().OrderBy(reading => reading.Range.Start);
}
