using Microsoft.CodeAnalysis;
using PiisDsl.Generator.Reading;

namespace PiisDsl.Generator.Emit;

/// <summary>Writes the class through which the checker sets, reads and runs a real instance of a template or environment.</summary>
internal sealed class MachineEmitter(CodeWriter writer, ComponentReading component, Compilation compilation)
{
    const string OutOfRange = "throw new global::System.ArgumentOutOfRangeException";
    const string CallParameters = $"int routine, {Code.Services}.Machine? environment, long?[] arguments";

    readonly MemberAccess access = new(component.Type, compilation);

    public static string TypeOf(ITypeSymbol component) => $"{Code.Type(component)}.{GeneratedNames.Machine}";

    public void Write()
    {
        writer.Gap();
        writer.Line($"/// <summary>Runs the real methods of {component.Type.Name}, with each value as a number.</summary>");
        writer.Line(Code.GeneratedAttribute);
        writer.Line("[global::System.ComponentModel.EditorBrowsable(global::System.ComponentModel.EditorBrowsableState.Never)]");
        using (writer.Block($"internal sealed class {GeneratedNames.Machine} : {Code.Services}.Machine"))
        {
            writer.Line($"public {Code.Type(component.Type)} {MemberAccess.Instance};");
            ShapeEmitter.Write(writer, component.Shape);
            writer.Gap();
            writer.Line($"public override void Reset() => {MemberAccess.Instance} = {access.Create(component.Constructor!)};");
            WriteLoadAndStore();
            WriteGuards();
            WriteRoutines();
            WritePropositions();
            access.WriteAccessors(writer);
        }
    }

    void WriteLoadAndStore()
    {
        writer.Gap();
        using (writer.Block("public override void Load(long?[] fields)"))
        {
            writer.Lines(component.Fields.Select((field, index) =>
                $"{access.Assignable(field.Storage)} = " +
                $"{Conversions.FromNumber($"fields[{index}]", component.Shape.Fields[index].Domain, field.Storage.Type)};"));
        }

        writer.Gap();
        using (writer.Block("public override void Store(long?[] fields)"))
        {
            writer.Lines(component.Fields.Select((field, index) =>
                $"fields[{index}] = {Conversions.ToNumber(access.Read(field.Storage), component.Shape.Fields[index].Domain)};"));
        }
    }

    void WriteGuards()
    {
        writer.Gap();
        using (writer.Block($"public override bool Allows({CallParameters}) => routine switch", "};"))
        {
            for (int index = 0; index < component.Routines.Count; index++)
            {
                if (component.Routines[index] is { Guard: { } guard } routine)
                    writer.Line($"{index} => {access.Use(guard, guard is IMethodSymbol method ? Arguments(method, routine) : null)},");
            }

            writer.Line("_ => true,");
        }
    }

    void WriteRoutines()
    {
        writer.Gap();
        using var method = writer.Block($"public override bool Run({CallParameters})");
        using var cases = writer.Block("switch (routine)");
        for (int index = 0; index < component.Routines.Count; index++)
        {
            var routine = component.Routines[index];
            string call = access.Use(routine.Method, Arguments(routine.Method, routine));
            using (writer.Indent($"case {index}:"))
                writer.Lines(routine.Method.ReturnsVoid ? [$"{call};", "return true;"] : [$"return {call};"]);
        }

        using (writer.Indent("default:"))
            writer.Line($"{OutOfRange}(\"routine\");");
    }

    void WritePropositions()
    {
        writer.Gap();
        using (writer.Block("public override long? Read(int proposition) => proposition switch", "};"))
        {
            writer.Lines(component.Propositions.Select((member, index) =>
                $"{index} => {Conversions.ToNumber(access.Use(member), component.Shape.Propositions[index].Domain)},"));
            writer.Line($"_ => {OutOfRange}(\"proposition\"),");
        }
    }

    static IEnumerable<string> Arguments(IMethodSymbol method, RoutineReading routine)
    {
        int choice = 0;
        foreach (var parameter in method.Parameters)
        {
            yield return parameter.Type.IsEnvironment()
                ? $"{MemberAccess.Modifier(parameter)}(({TypeOf(parameter.Type)})environment).{MemberAccess.Instance}"
                : Conversions.FromNumber($"arguments[{choice}]", routine.Shape.Choices[choice++].Domain, parameter.Type);
        }
    }
}
