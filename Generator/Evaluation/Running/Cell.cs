namespace PiisDsl.Generator.Evaluation.Running;

/// <summary>
/// A translated expression or statement. A bool is 0 or 1, an enum its number, a <c>ulong</c> its bits, and every other integer its
/// value, so an implicit conversion changes nothing. What a statement returns has no meaning.
/// </summary>
internal delegate long? Code();

/// <summary>Holds a field, local, parameter or intermediate value. A tuple takes one cell for each value in it.</summary>
internal sealed class Cell
{
    public long? Value;

    /// <summary>For a <c>ref</c> or <c>out</c> parameter, the variable that it stands for.</summary>
    public Cell? Target;
}
