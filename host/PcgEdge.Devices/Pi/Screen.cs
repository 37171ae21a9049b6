namespace PcgEdge.Devices.Pi;

/// <summary>Lays text out in the SSD1306's memory: eight pages of 128 bytes, each byte a column of eight pixels, lowest bit on top.</summary>
internal static class Screen
{
    public const int Width = 128;
    public const int Height = 64;
    public const int Lines = 4;
    public const int CellWidth = Font.Width + 1;
    public const int Columns = Width / CellWidth;

    public static byte[] Render(IReadOnlyList<string> lines)
    {
        byte[] frame = new byte[Width * Height / 8];
        for (int line = 0; line < Math.Min(lines.Count, Lines); line++)
        {
            for (int column = 0; column < Math.Min(lines[line].Length, Columns); column++)
            {
                ushort[] glyph = Font.Glyph(lines[line][column]);
                for (int x = 0; x < Font.Width; x++)
                {
                    int at = (2 * line * Width) + (column * CellWidth) + x;
                    (frame[at], frame[at + Width]) = ((byte)glyph[x], (byte)(glyph[x] >> 8));
                }
            }
        }

        return frame;
    }
}
