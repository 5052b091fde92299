namespace PiisDsl.Generator.Lowering;

/// <summary>What lowering one model may cost. All of it is counted, never timed, so every machine generates the same file.</summary>
internal static class Limits
{
    /// <summary>The syntax nodes of all procedures together.</summary>
    public const int SyntaxNodes = 500_000;

    /// <summary>The nodes and registers that are made of them. A copy of a struct takes some for each of its cells.</summary>
    public const int ProgramSize = 2_000_000;

    /// <summary>The procedures and nodes that are looked at to find out what calls do.</summary>
    public const int Visits = 20_000_000;

    /// <summary>The nesting of syntax in one member. Binding and lowering it recurse that deep.</summary>
    public const int SyntaxDepth = 200;

    /// <summary>The links of chains of <c>else if</c>, <c>?:</c>, <c>&amp;&amp;</c> and <c>||</c>, which do not count as nesting.</summary>
    public const int ChainLinks = 250;

    /// <summary>Structs and tuples within one another.</summary>
    public const int StructDepth = 16;

    /// <summary>Type arguments within one another, which generic code that calls itself could keep up forever.</summary>
    public const int TypeDepth = 6;

    /// <summary>The cells of one struct, tuple or local array.</summary>
    public const int Width = 4_096;

    /// <summary>A method is lowered anew for each local that it gets by reference, which recursion could keep up forever.</summary>
    public const int Generations = 12;

    /// <summary>
    /// The nodes that are looked at to cut one action into steps. A loop is analysed anew in each round of the loops around it, and a
    /// helper is copied for each await of it, so a short method can take exponential work.
    /// </summary>
    public const int VisitsOfAction = 4_000_000;

    /// <summary>The same for all actions together.</summary>
    public const int VisitsOfActions = 6_000_000;

    /// <summary>A node that is copied into a step is also simplified, packed and written out, which counts toward the latter.</summary>
    public const int VisitsPerCopy = 5;

    /// <summary>Copying what is known of this many registers counts as one more visit.</summary>
    public const int RegistersPerVisit = 128;

    /// <summary>Tests of <c>Others</c> within one another.</summary>
    public const int SweepDepth = 4;

    /// <summary>The longest chain of conditionals that is made of code which lies side by side in the source.</summary>
    public const int Chain = 48;
}
