namespace PiisDsl.Language;

internal static class FileNames
{
    static readonly string[] Devices = ["AUX", "CON", "NUL", "PRN"];
    static readonly string[] Ports = ["COM", "LPT"];

    /// <summary>Windows takes a file for a device if its name is that of one up to the first dot.</summary>
    public static string Portable(string name)
    {
        string stem = name.Split('.')[0].ToUpperInvariant();
        bool isDevice = Devices.Contains(stem) || (stem.Length == 4 && char.IsDigit(stem[3]) && Ports.Contains(stem.Substring(0, 3)));
        return isDevice ? name.Insert(stem.Length, "_") : name;
    }
}
