using PiisDsl.Bdd;
using PiisDsl.Language;
using PiisDsl.Language.Models;

namespace PiisDsl.Symbolic;

/// <summary>
/// The levels that hold the arguments of a step, each as its code. They lie above all state, so that a step in which many agents agree
/// on a choice is the sum, and not the product, of its choices.
/// </summary>
internal sealed class ChoiceVariables
{
    readonly BddManager bdd;
    readonly int first;

    public ChoiceVariables(BddManager bdd, ModelShape model, int first)
    {
        this.bdd = bdd;
        this.first = first;
        int bits = 0;
        for (int component = 0; component < model.ComponentCount; component++)
        {
            var routines = model.Component(component).Routines;
            for (int routine = 0; routine < routines.Count; routine++)
                bits = Math.Max(bits, BitsOf(routines[routine].Choices));
        }

        Levels = new int[bits];
        for (int bit = 0; bit < bits; bit++)
            Levels[bit] = first + (2 * bit);
        Cube = bdd.Pin(bdd.Cube(Levels));
    }

    public int[] Levels { get; }

    public int End => first + (2 * Levels.Length);

    public Diagram Cube { get; }

    public static int BitsOf(ValueList<Member> parameters)
    {
        int bits = 0;
        for (int index = 0; index < parameters.Count; index++)
            bits += parameters[index].Domain.Bits;
        return bits;
    }

    /// <summary>The codes of a combination side by side, the first parameter's in the highest of the bits used.</summary>
    public static ulong Pack(ValueList<Member> parameters, int choice)
    {
        ulong packed = 0;
        for (int index = parameters.Count - 1, shift = 0; index >= 0; index--)
        {
            var domain = parameters[index].Domain;
            packed |= (ulong)(choice % domain.Count) << shift;
            choice = (int)(choice / domain.Count);
            shift += domain.Bits;
        }

        return packed;
    }

    public Diagram Forget(Diagram function) => Levels.Length == 0 ? function : bdd.Exists(function, Cube);

    /// <summary>The function for one combination of arguments.</summary>
    public Diagram Fix(Diagram function, ValueList<Member> parameters, int choice)
    {
        int bits = BitsOf(parameters);
        ulong packed = Pack(parameters, choice);
        bool[] assignment = new bool[End];
        for (int bit = 0; bit < bits; bit++)
            assignment[Levels[bit]] = ((packed >> (bits - 1 - bit)) & 1) != 0;
        return bdd.AndExists(function, bdd.Cube(Levels.AsSpan(0, bits), assignment), Cube);
    }

    /// <summary>The value of each parameter.</summary>
    public Word[] Arguments(ValueList<Member> parameters)
    {
        var arguments = new Word[parameters.Count];
        for (int index = 0; index < arguments.Length; index++)
        {
            var domain = parameters[index].Domain;
            arguments[index] = Stamp.Named(Codes.Decode(bdd, domain, CodeOf(parameters, index)), domain, Origin.FirstChoice + index);
        }

        return arguments;
    }

    /// <summary>Where every parameter's bits are the code of a value.</summary>
    public Diagram Valid(ValueList<Member> parameters)
    {
        var valid = bdd.True;
        for (int index = parameters.Count - 1; index >= 0; index--)
            valid &= Codes.IsValid(bdd, parameters[index].Domain, CodeOf(parameters, index));
        return valid;
    }

    Diagram[] CodeOf(ValueList<Member> parameters, int parameter)
    {
        int end = 0;
        for (int index = 0; index <= parameter; index++)
            end += parameters[index].Domain.Bits;
        var code = new Diagram[parameters[parameter].Domain.Bits];
        for (int bit = 0; bit < code.Length; bit++)
            code[bit] = bdd.Variable(Levels[end - 1 - bit]);
        return code;
    }
}
