package main

// #include "bridge.h"
import "C"

import (
	"cmp"

	"github.com/simplex-ldpc/ldpc/kernels"
	"github.com/simplex-ldpc/ldpc/modem"
)

// Constellations are immutable, so they are never busy.
var constellations = table[*modem.Constellation]{kind: "constellation"}

type demapping struct {
	*modem.Demapper
	bitsPerSymbol int
}

var demappers = table[demapping]{kind: "demapper"}

func newConstellation(handle *C.ldpc_constellation, build func() (*modem.Constellation, error)) C.ldpc_status {
	return call(func() error {
		if handle == nil {
			return nullError("constellation")
		}
		return constellations.create(&handle.id, build)
	})
}

func withConstellation(handle C.ldpc_constellation, body func(*modem.Constellation) error) C.ldpc_status {
	return call(func() error {
		e, err := constellations.find(handle.id)
		if err != nil {
			return err
		}
		return body(e.value)
	})
}

//export ldpc_constellation_named
func ldpc_constellation_named(name *C.const_char, handle *C.ldpc_constellation) C.ldpc_status {
	return newConstellation(handle, func() (*modem.Constellation, error) {
		if name == nil {
			return nil, nullError("name")
		}
		return modem.Named(C.GoString(name))
	})
}

//export ldpc_constellation_new
func ldpc_constellation_new(points *C.const_float, count C.size_t, handle *C.ldpc_constellation) C.ldpc_status {
	return newConstellation(handle, func() (*modem.Constellation, error) {
		list, err := view[complex64]("points", points, count)
		if err != nil {
			return nil, err
		}
		return modem.New(list)
	})
}

//export ldpc_constellation_file
func ldpc_constellation_file(path *C.const_char, handle *C.ldpc_constellation) C.ldpc_status {
	return newConstellation(handle, func() (*modem.Constellation, error) {
		if path == nil {
			return nil, nullError("path")
		}
		c, err := modem.ReadFile(C.GoString(path))
		return c, classify(err, C.LDPC_ERROR_FILE)
	})
}

//export ldpc_constellation_describe
func ldpc_constellation_describe(handle C.ldpc_constellation, info *C.ldpc_constellation_info) C.ldpc_status {
	return withConstellation(handle, func(c *modem.Constellation) error {
		if info == nil {
			return nullError("info")
		}
		*info = C.ldpc_constellation_info{
			energy: C.double(c.Energy()), bits_per_symbol: C.uint32_t(c.BitsPerSymbol()), points: 1 << c.BitsPerSymbol(),
		}
		putString(info.name[:], c.Name())
		return nil
	})
}

//export ldpc_constellation_points
func ldpc_constellation_points(handle C.ldpc_constellation, points *C.float, count C.size_t) C.ldpc_status {
	return withConstellation(handle, func(c *modem.Constellation) error {
		list, err := view[complex64]("points", points, count)
		if err := cmp.Or(err, checkLength("points", len(list), 1, 1<<c.BitsPerSymbol())); err != nil {
			return err
		}
		copy(list, c.Points())
		return nil
	})
}

//export ldpc_constellation_free
func ldpc_constellation_free(handle C.ldpc_constellation) C.ldpc_status {
	return constellations.free(handle.id)
}

//export ldpc_map
func ldpc_map(handle C.ldpc_constellation, bits *C.const_uint8, bitsLen C.size_t, symbols *C.float, count C.size_t) C.ldpc_status {
	return mapBits(handle, bits, bitsLen, symbols, count, false)
}

//export ldpc_map_packed
func ldpc_map_packed(handle C.ldpc_constellation, bits *C.const_uint8, bitsLen C.size_t, symbols *C.float, count C.size_t) C.ldpc_status {
	return mapBits(handle, bits, bitsLen, symbols, count, true)
}

func mapBits(handle C.ldpc_constellation, bits *C.const_uint8, bitsLen C.size_t, symbols *C.float, count C.size_t, packed bool) C.ldpc_status {
	return withConstellation(handle, func(c *modem.Constellation) error {
		src, srcErr := view[byte]("bits", bits, bitsLen)
		dst, dstErr := view[complex64]("symbols", symbols, count)
		err := cmp.Or(srcErr, dstErr, checkForSymbols("bits", len(src), bytesFor(len(dst)*c.BitsPerSymbol(), packed), len(dst)),
			checkDisjoint(spanOf("bits", src), spanOf("symbols", dst)))
		switch {
		case err != nil:
			return err
		case packed:
			return c.MapPacked(dst, src)
		}
		return c.Map(dst, src)
	})
}

func checkForSymbols(name string, length, want, symbols int) error {
	if length == want {
		return nil
	}
	return failf(C.LDPC_ERROR_LENGTH, "%s has length %d, want %d for %d symbols of two floats each", name, length, want, symbols)
}

//export ldpc_demapper_new
func ldpc_demapper_new(constellation C.ldpc_constellation, options *C.const_demapper_options, handle *C.ldpc_demapper) C.ldpc_status {
	return call(func() error {
		if handle == nil {
			return nullError("demapper")
		}
		return demappers.create(&handle.id, func() (demapping, error) {
			given := cmp.Or(options, &C.const_demapper_options{})
			e, err := constellations.find(constellation.id)
			if err := cmp.Or(err, checkReserved("options", given.reserved[:])); err != nil {
				return demapping{}, err
			}
			d, err := modem.NewDemapper(e.value, modem.Options{Backend: kernels.Backend(C.GoString(given.backend)), MaxLog: given.max_log != 0})
			return demapping{d, e.value.BitsPerSymbol()}, err
		})
	})
}

//export ldpc_demapper_free
func ldpc_demapper_free(handle C.ldpc_demapper) C.ldpc_status { return demappers.free(handle.id) }

//export ldpc_demap
func ldpc_demap(handle C.ldpc_demapper, samples, gains *C.const_float, count C.size_t, noiseVariance C.float, llr *C.float, llrLen C.size_t) C.ldpc_status {
	return demap(handle, (*modem.Demapper).Demap, samples, gains, count, noiseVariance, llr, llrLen)
}

//export ldpc_demap_i8
func ldpc_demap_i8(handle C.ldpc_demapper, samples, gains *C.const_float, count C.size_t, noiseVariance C.float, llr *C.int8_t, llrLen C.size_t) C.ldpc_status {
	return demap(handle, (*modem.Demapper).DemapInt8, samples, gains, count, noiseVariance, llr, llrLen)
}

func demap[T value, E C.float | C.int8_t](
	handle C.ldpc_demapper, method func(*modem.Demapper, []T, []complex64, float32, []complex64) error,
	samples, gains *C.const_float, count C.size_t, noiseVariance C.float, llr *E, llrLen C.size_t,
) C.ldpc_status {
	return demappers.call(handle.id, func(d demapping) error {
		gainCount := count
		if gains == nil {
			gainCount = 0
		}
		y, samplesErr := view[complex64]("samples", samples, count)
		g, gainsErr := view[complex64]("gains", gains, gainCount)
		out, llrErr := view[T]("llr", llr, llrLen)
		if err := cmp.Or(samplesErr, gainsErr, llrErr, checkForSymbols("llr", len(out), len(y)*d.bitsPerSymbol, len(y)),
			checkDisjoint(spanOf("samples", y), spanOf("llr", out)), checkDisjoint(spanOf("gains", g), spanOf("llr", out))); err != nil {
			return err
		}
		return method(d.Demapper, out, y, float32(noiseVariance), g)
	})
}
