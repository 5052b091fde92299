namespace PiisDsl.Generator.Evaluation.Translation;

/// <summary>What a method is translated for.</summary>
/// <param name="Arguments">By parameter, the instance that it refers to; null for one that takes a value.</param>
/// <param name="Enclosing">For a local function, the translator of the method that declares it.</param>
internal sealed record Instances(Component? This, Component?[] Arguments, Translator? Enclosing = null)
{
    public bool AreSame(Instances other) => This == other.This && Enclosing == other.Enclosing && Arguments.SequenceEqual(other.Arguments);
}
