using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering.Translation.Library;

/// <summary>The library methods that fill, copy and compare arrays.</summary>
internal sealed class ArrayMethods(MethodTranslation translation) : Translator(translation)
{
    public Code[]? TryLower(IInvocationOperation call)
    {
        switch (call.TargetMethod.Name, call.Arguments.Length)
        {
            case ("Fill", 2) or ("Clear", 1):
                var arguments = Calls.Arguments(call.Arguments);
                if (arguments[0] is not Storage { Layout: ArrayLayout layout } array || Layouts.HasCollections(layout.Element))
                    throw Here.Unsupported(call);
                var cells = arguments is [_, var value] ? Steps.Read(value) : Layouts.DefaultOf(layout.Element);
                Steps.Assign(array, [.. Enumerable.Repeat(cells, layout.Length).SelectMany(element => element)]);
                return [Nothing];
            case ("Copy", 3 or 5):
                return [Steps.Scoped(() => CopyElements(call))];
            default:
                return Queries.TryLower(call);
        }
    }

    void CopyElements(IInvocationOperation call)
    {
        Binding first = new Known(Zero);
        var arguments = Calls.Arguments(call.Arguments);
        if (arguments is [var one, var other, var length])
            arguments = [one, first, other, first, length];
        if (arguments is not [Storage from, Known start, Storage to, Known goal, Known count]
            || (from.Layout, to.Layout) is not (ArrayLayout read, ArrayLayout written)
            || !read.Element.Type.IsSameAs(written.Element.Type) || Layouts.HasCollections(read.Element)
            || call.TargetMethod.Parameters[^1].Type.SpecialType != SpecialType.System_Int32)
        {
            throw Here.Unsupported(call);
        }

        Steps.Emit(ThrowIf(AnyOf([Less(count.Value, Zero), Exceeds(start.Value, read), Exceeds(goal.Value, written)])));
        if (read.Length == 0 || written.Length == 0)
            return;

        // The two may be one array.
        var original = Steps.Stored(from.LoadAll(), read);
        Steps.Emit(Steps.CountUp(count.Value, index => Steps.Scoped(() =>
        {
            var element = Steps.Read(original.Element(read.Element, 0, Sum(start.Value, index)));
            Steps.Assign(to.Element(written.Element, 0, Sum(goal.Value, index)), element);
        })));

        Code Exceeds(Code index, ArrayLayout array) =>
            Either(Less(index, Zero), Greater(Sum(index, count.Value), new Number(array.Length)));

        static Code Sum(Code left, Code right) => Computing(Operator.Add, new IntegerType(64, true), false, left, right);
    }

    public Code[]? SequenceEqual(IInvocationOperation call)
    {
        if (call.Arguments.Where(argument => !Queries.IsDefaultComparer(argument)).ToList() is not [var first, var second])
            return null;
        Storage left = Objects.CollectionOf(first.Value), right = Objects.CollectionOf(second.Value);
        if (left.Layout is not ArrayLayout one || right.Layout is not ArrayLayout other || !one.Element.Type.IsSameAs(other.Element.Type))
            throw Here.Unsupported(call);
        return [one.Length != other.Length ? Zero : AllOf([.. Enumerable.Range(0, one.Length).Select(AreEqualAt)])];

        Code AreEqualAt(int index) => Steps.Scoped(() => Equalities.AreEqual(ItemAt(left, index), ItemAt(right, index), one.Element));

        Code[] ItemAt(Storage array, int index) => Steps.Read(array.Element(one.Element, 0, new Number(index)));
    }
}
