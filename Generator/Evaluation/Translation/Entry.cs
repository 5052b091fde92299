using Microsoft.CodeAnalysis;
using PiisDsl.Generator.Evaluation.Running;
using PiisDsl.Generator.Reading;

namespace PiisDsl.Generator.Evaluation.Translation;

/// <summary>A member that is called from outside the user's code: a constructor, guard, action, handler or proposition.</summary>
internal sealed class Entry(Code code, Cell[] choices)
{
    public static Entry For(ISymbol member, Component self, Component? environment, Linker linker) => member switch
    {
        IFieldSymbol { HasConstantValue: true } field when Scalar.TryRead(field.ConstantValue, out long? value) => new(() => value, []),
        IFieldSymbol when self.CellOf(member) is { } cell => Reading(cell),
        IPropertySymbol property when property.Getter() is { } getter => For(getter, self, environment, linker),
        IMethodSymbol method => Calling((IMethodSymbol)method.OverrideIn(self.Type), self, environment, linker),
        _ => throw new DeclinedException(member, "is not part of the state"),
    };

    /// <summary>Gives the member's value, or true for a method that returns nothing.</summary>
    /// <param name="arguments">The choices. A guard without parameters ignores them.</param>
    public long? Call(long?[] arguments)
    {
        for (int index = 0; index < choices.Length; index++)
            choices[index].Value = arguments[index];
        return code();
    }

    static Entry Reading(Cell cell) => new(() => cell.Value, []);

    static Entry Calling(IMethodSymbol method, Component self, Component? environment, Linker linker)
    {
        if (Translator.BackingCell(self, method, linker) is { } cell)
            return Reading(cell);

        var arguments = method.Parameters.Select(parameter => parameter.Type.IsSameAs(environment?.Type) ? environment : null);
        var translator = linker.Find(method, new Instances(method.IsStatic ? null : self, [.. arguments]));
        linker.TranslateFrom(translator);

        var function = translator.Function;
        var choices = Array.ConvertAll(function.Parameters, _ => new Cell());
        return new Entry(() => function.Invoke(choices), choices);
    }
}
