using PiisDsl.Generator.Emit;

namespace PiisDsl.Generator.Drivers;

/// <summary>
/// Writes the code through which the runtime makes and calls a driver. It is an attribute of the assembly, so that the driver need not be
/// partial, and the runtime can still find it from the driver's type.
/// </summary>
internal sealed class DriverEmitter(DriverReading driver, Compilation compilation)
{
    const string RootNamespace = "PiisDrivers";
    const string Lambda = "(driver, arguments) =>";

    /// <summary>Generated code can name the type, which a driver with errors may not allow.</summary>
    public static bool CanName(INamedTypeSymbol type, Compilation compilation) =>
        compilation.IsSymbolAccessibleWithin(type, compilation.Assembly)
        && !type.SelfAndContainers().Any(level => level.Arity > 0 || level.IsFileLocal);

    public string Emit()
    {
        ISymbol?[] named = [driver.Type, driver.ModelType, .. driver.Members.Select(member => member.Symbol)];
        var writer = FileFrame.Begin(named.OfType<ISymbol>());
        string space = $"{RootNamespace}.{Code.Namespace(driver.Type.ContainingNamespace)}".TrimEnd('.');
        string name = $"{TestEmitter.ClassName(driver.Type)}Attribute";
        writer.Lines(ExternAliases.Directives(compilation));
        writer.Line($"[assembly: global::{space}.@{name}]");
        FileFrame.InNamespace(writer, space, () =>
        {
            writer.BeginGenerated(isBrowsable: false);
            using var members = writer.Block($"internal sealed class {name} : {Code.Services}.DriverDefinitionAttribute");
            writer.Line($"public {name}() : base(typeof({Code.Type(driver.Type)})) {{ }}");
            writer.Gap();
            using (writer.Indent($"public override {Code.Services}.DriverDefinition Define() =>"))
                WriteDefinition(writer);
            writer.Append(";");
        });
        return writer.ToString();
    }

    static string NameAndType(Member member) => $"{Code.Literal(member.Name)}, {Code.Services}.ValueSet." + member.Domain switch
    {
        IntegerDomain range =>
            $"Range({Code.Literal(range.Min)}, {Code.Literal(range.Max)}){(range.IsUnsigned64 ? ".AsUnsigned64()" : "")}",
        EnumDomain type => $"Enum({Code.Literal(type.FullName)}, new string[0], new long[0], false)",
        _ => "Boolean()",
    } + (member.Domain.IsNullable ? ".OrNull()" : "");

    void WriteDefinition(CodeWriter writer)
    {
        if (driver.Error is { } error)
        {
            writer.Line($"throw {Code.Services}.DriverDefinition.Broken({Code.Literal(error)})");
            return;
        }

        string model = $"{ExternAliases.FullName(driver.ModelType!, compilation)}.{GeneratedNames.Model}";
        using var chain = writer.Indent($"new {Code.Services}.DriverDefinition({model}, () => new {Code.Type(driver.Type)}())");
        foreach (var (_, shape, call, values) in driver.Members)
        {
            string form = $"isMethod: {(shape.IsMethod ? "true" : "false")}, result: \"{shape.Result}\"";
            writer.Line($".Member({Code.Literal(shape.Name)}, {form}, call: {(call is null ? "null" : $"{Lambda} {call}")})");
            writer.Lines(shape.Parameters.Select(parameter => $".Parameter({NameAndType(parameter)})"));
            writer.Lines(shape.Values.Select((value, index) => $".Value({NameAndType(value)}, {Lambda} {values[index]})"));
        }
    }
}
