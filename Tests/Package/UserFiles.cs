namespace PiisDsl.Tests.Package;

/// <summary>The files that a user of the package would write.</summary>
internal static class UserFiles
{
    public static string LibraryLamp => $"using PiisDsl; namespace Library; {Lamp("public")}";

    /// <summary>A template whose spec Stays holds, and whose spec Dark fails.</summary>
    public static string Lamp(string access) => $$"""
        [Template]
        [Spec("Stays", "forall i: AG (i.On -> AG i.On)"), Spec("Dark", "forall i: AG !i.On")]
        {{access}} partial class Lamp
        {
            bool On { get; set; }

            [Async]
            void Go() => On = true;
        }
        """;

    /// <param name="packages">Each is a name, a space and a version.</param>
    /// <param name="more">Further elements of the project.</param>
    public static string Project(string[] packages, string? library = null, string more = "") => $"""
        <Project Sdk="Microsoft.NET.Sdk">
          <PropertyGroup>
            <TargetFramework>net10.0</TargetFramework>
            <OutputType>{(library is null ? "Library" : "Exe")}</OutputType>
            <ImplicitUsings>enable</ImplicitUsings>
            <Nullable>enable</Nullable>
            <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
            <NoWarn>NU1603;MSTEST0001</NoWarn>
          </PropertyGroup>
          <ItemGroup>
            {string.Concat(packages.Select(PackageReference))}
            {(library is null ? "" : $"<ProjectReference Include='{library}' />")}
          </ItemGroup>
          {more}
        </Project>
        """;

    /// <param name="projects">Each lies in a folder of its name, and is a C# project unless it has an extension.</param>
    public static string Solution(string[] projects)
    {
        var paths = projects.Select(name => $"{Path.GetFileNameWithoutExtension(name)}/{name}{(Path.HasExtension(name) ? "" : ".csproj")}");
        return $"<Solution>{string.Concat(paths.Select(path => $"<Project Path='{path}' />"))}</Solution>";
    }

    static string PackageReference(string nameAndVersion) =>
        $"<PackageReference Include='{nameAndVersion.Split(' ')[0]}' Version='{nameAndVersion.Split(' ')[1]}' />";
}
