// SPDX-License-Identifier: MIT OR Apache-2.0

using System;
using System.Collections.Generic;
using System.Drawing;
using System.Drawing.Imaging;
using System.IO;
using System.Runtime.InteropServices;

namespace Annokit
{
    /// <summary>An open file. Pages count from 1 and marks from 0. Each list that is returned holds warnings.</summary>
    public sealed class Document : IDisposable
    {
        readonly Callbacks callbacks = new Callbacks();

        // The library calls it for as long as the document lives, so it must not be collected.
        readonly ReadCallback read;

        /// <summary>For the functions in Native that this class does not wrap.</summary>
        public Handle Handle { get; private set; }

        public int PageCount { get { return (int)Handle.GetInt(Field.DocumentPageCount); } }

        public Document(string path, Options options = default(Options))
        {
            Handle opened;
            options.Size = (uint)Marshal.SizeOf(options);
            Check(Native.annokit_open16(path, ref options, out opened));
            Handle = opened;
        }

        /// <summary>The stream must be able to seek, and must stay open until the document is disposed of.</summary>
        public Document(Stream stream, Options options = default(Options))
        {
            Handle opened;
            options.Size = (uint)Marshal.SizeOf(options);
            read = callbacks.Reading(stream);
            Check(Native.annokit_open_callback(read, IntPtr.Zero, (ulong)stream.Length, ref options, out opened));
            Handle = opened;
        }

        public Page GetPage(int number)
        {
            Handle page;
            Check(Native.annokit_get_page(Handle, (uint)number, out page));
            return new Page(page);
        }

        public void AddMark(int page, Handle mark)
        {
            Check(Native.annokit_add_mark(Handle, (uint)page, mark));
        }

        public IList<string> ReplaceMark(int page, int index, Handle mark)
        {
            Handle report;
            return Warnings(Native.annokit_replace_mark(Handle, (uint)page, Handle.Index(index), mark, out report), report);
        }

        public IList<string> MoveMark(int page, int index, double across, double down)
        {
            Handle report;
            return Warnings(Native.annokit_move_mark(Handle, (uint)page, Handle.Index(index), across, down, out report), report);
        }

        public IList<string> ReorderMark(int page, int index, int newIndex)
        {
            Handle report;
            UIntPtr to = Handle.Index(newIndex);
            return Warnings(Native.annokit_reorder_mark(Handle, (uint)page, Handle.Index(index), to, out report), report);
        }

        /// <summary>Deletes any mark but a redaction.</summary>
        public IList<string> DeleteMark(int page, int index)
        {
            Handle report;
            return Warnings(Native.annokit_delete_mark(Handle, (uint)page, Handle.Index(index), out report), report);
        }

        /// <summary>Deletes a redaction, which shows what it hid.</summary>
        public IList<string> DeleteRedaction(int page, int index)
        {
            Handle report;
            return Warnings(Native.annokit_delete_redaction(Handle, (uint)page, Handle.Index(index), out report), report);
        }

        /// <summary>Writes over the TIFF that was opened. A crash leaves the old file or the new.</summary>
        public IList<string> Save(ConvertFlags flags = ConvertFlags.None)
        {
            Handle report;
            ConvertOptions options = With(flags, null);
            return Warnings(Native.annokit_save(Handle, ref options, out report), report);
        }

        public IList<string> SaveAs(string path, ConvertFlags flags = ConvertFlags.None)
        {
            Handle report;
            ConvertOptions options = With(flags, null);
            return Warnings(Native.annokit_save_as16(Handle, path, ref options, out report), report);
        }

        /// <summary>Converts to the format that the path's extension names.</summary>
        public IList<string> Convert(string path, ConvertFlags flags = ConvertFlags.None, Progress progress = null)
        {
            Handle report;
            ConvertOptions options = With(flags, progress);
            Status status = Native.annokit_convert_file16(Handle, path, (uint)OutputFormat.ByExtension, ref options, out report);
            GC.KeepAlive(options.Progress);
            return Warnings(status, report);
        }

        public IList<string> Convert(Stream stream, OutputFormat format, ConvertFlags flags = ConvertFlags.None, Progress progress = null)
        {
            Handle report;
            ConvertOptions options = With(flags, progress);
            WriteCallback write = callbacks.Writing(stream);
            Status status = Native.annokit_convert_callback(Handle, (uint)format, ref options, write, IntPtr.Zero, out report);
            GC.KeepAlive(options.Progress);
            return Warnings(status, report);
        }

        /// <summary>On Windows, draws a page and its marks on a control or a printer. The place is in device pixels.</summary>
        public IList<string> Draw(int page, Graphics graphics, Rectangle place)
        {
            Handle report;
            ConvertOptions options = With(ConvertFlags.None, null);
            var rect = new RECT { Left = place.Left, Top = place.Top, Right = place.Right, Bottom = place.Bottom };
            IntPtr dc = graphics.GetHdc();
            try
            {
                return Warnings(Native.annokit_draw_page_dc(Handle, (uint)page, dc, ref rect, ref options, out report), report);
            }
            finally
            {
                graphics.ReleaseHdc(dc);
            }
        }

        /// <summary>On any system, draws a page and its marks over the whole of a bitmap.</summary>
        public IList<string> Draw(int page, Bitmap bitmap)
        {
            var surface = new Surface { Layout = Layout.Bgr, Width = (uint)bitmap.Width, Height = (uint)bitmap.Height };
            surface.Size = (uint)Marshal.SizeOf(surface);
            using (Page size = GetPage(page))
            {
                surface.ScaleX = (double)bitmap.Width / size.Width;
                surface.ScaleY = (double)bitmap.Height / size.Height;
            }
            var whole = new Rectangle(Point.Empty, bitmap.Size);
            BitmapData data = bitmap.LockBits(whole, ImageLockMode.ReadWrite, System.Drawing.Imaging.PixelFormat.Format24bppRgb);
            try
            {
                // With a negative stride, Scan0 is the last row in memory.
                bool isBottomUp = data.Stride < 0;
                surface.BottomUp = isBottomUp ? 1u : 0u;
                surface.Stride = (uint)Math.Abs(data.Stride);
                surface.Pixels = isBottomUp ? data.Scan0 + data.Stride * (data.Height - 1) : data.Scan0;
                surface.PixelsSize = new UIntPtr((ulong)surface.Stride * surface.Height);
                Handle report;
                ConvertOptions options = With(ConvertFlags.None, null);
                return Warnings(Native.annokit_draw_page_surface(Handle, (uint)page, ref surface, ref options, out report), report);
            }
            finally
            {
                bitmap.UnlockBits(data);
            }
        }

        public void Dispose()
        {
            Handle.Dispose();
        }

        ConvertOptions With(ConvertFlags flags, Progress progress)
        {
            uint size = (uint)Marshal.SizeOf(typeof(ConvertOptions));
            return new ConvertOptions { Size = size, Flags = flags, Progress = callbacks.Telling(progress) };
        }

        void Check(Status status)
        {
            AnnokitException.Check(status, callbacks.TakeException());
        }

        IList<string> Warnings(Status status, Handle report)
        {
            using (report)
            {
                Check(status);
                return report.Warnings();
            }
        }
    }
}
